// Numbers as people and spreadsheets write them: 1 234,5 or (12.50) or −3 or 40%.
import type { Complex } from "@trapezia/core";
import { Mark } from "./plain-number.js";

export type Decimal = "." | ",";

/** No number is longer, even written out in full; the bound keeps the patterns below quick. */
const MAX_LENGTH = 400;
const MISSING = /^([-+]?(nan|inf|infinity|∞)|n\/?a|null|none|nat|missing|#.*|\*+|\?)$/i;
const PARTS = /^([-+]?)([\d.,' ]+)(?:[eEdD]([-+]?\d+)|([-+]\d{3}))?$/;

/** Whether a cell says that a number should be here and is not. */
export const isMissingMark = (text: string): boolean => MISSING.test(text);

/** Full-width digits, typographic minus signs and unusual spaces, as their ASCII equivalents. */
export function toAscii(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .replace(/[\uff01-\uff5e]/g, (character) => String.fromCharCode(character.charCodeAt(0) - 0xfee0))
    .replace(/[\u2010-\u2013\u2212]/g, "-")
    .replace(/[\u00a0\u2007\u2009\u202f\u3000]/g, " ")
    .replace(/[\u200b\u200e\u200f\ufeff]/g, "")
    .replaceAll("’", "'");
}

/** The digits of 1,234.5 or 1 234,5 with a point for the mark, if the groups are of a possible length. */
function ungroup(digits: string, decimal: Decimal): string | undefined {
  const [whole, fraction, extra] = digits.split(decimal);
  if (extra !== undefined || !/^\d*$/.test(fraction ?? "")) return undefined;
  if (decimal === "," && (whole === "" || fraction === "")) return undefined;
  const grouped =
    /^[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*$/.test(whole) || /^[1-9]\d?(,\d\d)+,\d{3}$/.test(whole);
  if (!(grouped || /^\d*$/.test(whole)) || whole + (fraction ?? "") === "") return undefined;
  return `${whole.replace(/\D/g, "")}.${fraction ?? ""}`;
}

/** The value of a cell if the decimal mark is a point, and if it is a comma; NaN where it cannot be so read. */
export function readWritten(cell: string): { point: number; comma: number; mark: number } | undefined {
  if (cell.length > MAX_LENGTH) return undefined;
  let text = toAscii(cell)
    .replace(/\s#.*/, "")
    .replace(/ ?[$€£¥] ?/, "")
    .trim();
  const isPercent = text.endsWith("%");
  if (isPercent) text = text.slice(0, -1).trim();
  const negated = /^\(([\d.].*)\)$|^([\d.].*)-$/.exec(text);
  const parts = PARTS.exec(negated ? `-${negated[1] ?? negated[2]}` : text);
  if (!parts) return undefined;
  // Fortran drops the letter from a three-digit exponent: 0.1234-100.
  const [, sign, digits, lettered, bare] = parts;
  if (bare !== undefined && !/^\d?\.\d{2,}$/.test(digits)) return undefined;
  const exponent = Number(lettered ?? bare ?? 0) - (isPercent ? 2 : 0);
  const [point, comma] = ([".", ","] as const).map((decimal) => {
    const plain = ungroup(digits, decimal);
    const isGrouped = /[.,]/.test(digits.replace(decimal, ""));
    return plain === undefined || (isGrouped && lettered)
      ? Number.NaN
      : Number(`${sign}${plain}e${exponent}`);
  });
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;
  if (Number.isNaN(point) || Number.isNaN(comma)) {
    return { point, comma, mark: Number.isNaN(comma) ? Mark.point : Mark.comma };
  }
  const unsure = digits.includes(".") ? Mark.unsurePoint : Mark.unsureComma;
  return { point, comma, mark: point === comma ? 0 : unsure };
}

const REAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const COMPLEX = `^\\(?(?:([-+]?${REAL}) ?(?=[-+]))?\\+?(-?) ?(${REAL})[ij]m?\\)?$`;
let complexPattern: RegExp | undefined;

/** A complex number as NumPy, MATLAB or Julia write it: (1.5-2j), 1.5-2i, 1.5 - 2.0im. */
export function readComplex(cell: string): Complex | undefined {
  complexPattern ??= new RegExp(COMPLEX, "i");
  const parts = cell.length > 80 ? null : complexPattern.exec(cell);
  return parts ? { re: Number(parts[1] ?? 0), im: Number(parts[2] + parts[3]) } : undefined;
}
