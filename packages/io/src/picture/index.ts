export { type ColourOptions, type PaintedField, type Palette, paintField } from "./colours.js";
export { type Panel, plotFields } from "./plot.js";
