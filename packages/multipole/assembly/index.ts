export { evaluateLocals, formMultipoles } from "./leaves";
export { sumNear } from "./near";
export { translate } from "./translate";
