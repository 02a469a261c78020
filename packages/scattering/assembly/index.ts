export { factorFronts } from "./factor";
export { backwardFronts, forwardFronts } from "./solve";
