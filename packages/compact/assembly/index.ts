export { derivativeBackward, derivativeForward } from "./derivative";
export { recursion } from "./recursion";
export { sections } from "./sections";
