// Dates and times of day. One without a zone is read as written, with no daylight saving, on every machine.
import { toAscii } from "./written-number.js";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface Moment {
  /** The three numbers of the date as written, and their order if the spelling tells it. */
  date?: [number, number, number];
  order?: DateOrder;
  /** Whole seconds since midnight. The fraction is kept apart, so that it loses no digits beside the date. */
  clock?: number;
  fraction: number;
  /** Seconds east of Greenwich. */
  zone?: number;
  /** For a time of two numbers: whether they are surely minutes and seconds, or were taken as hours and minutes. */
  pair?: "stopwatch" | "clock";
}

const MONTHS = "january february march april may june july august september october november december";
const CLOCK =
  /(?:^|[T _]|, )(\d{1,4}):(\d\d)(?::(\d\d))?(?:[.,](\d+))? ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?$/i;

function monthNumber(name: string): number {
  return MONTHS.split(" ").findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function readDate(written: string): Pick<Moment, "date" | "order"> | undefined {
  const numeric = /^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)$/.exec(written);
  if (numeric) {
    const [, first, separator, second, third] = numeric;
    if (first.length === 4 ? third.length === 4 : third.length === 1) return undefined;
    // Only those who put the day first write dates with points.
    const order = first.length === 4 ? "ymd" : separator === "." ? "dmy" : undefined;
    return { date: [Number(first), Number(second), Number(third)], order };
  }
  const month = /^(\d{4})-(\d\d)$/.exec(written);
  if (month) return { date: [Number(month[1]), Number(month[2]), 1], order: "ymd" };
  const text = written.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, "");
  const dayFirst = /^(\d\d?)\.?[- /]?([a-z]{3,9})\.?[- /,]? ?(\d{4}|\d\d)$/i.exec(text);
  const monthFirst = /^([a-z]{3,9})\.?[- ](?:(\d\d?),? )?(\d{4})$/i.exec(text);
  const [day, name, year] = dayFirst?.slice(1) ?? [monthFirst?.[2] ?? "1", monthFirst?.[1], monthFirst?.[3]];
  if (name === undefined || monthNumber(name) === 0) return undefined;
  return { date: [Number(day), monthNumber(name), Number(year)], order: "dmy" };
}

function readClock(parts: RegExpExecArray): Moment | undefined {
  const [, first, second, third, decimals, half, universal, sign, zoneHours, zoneMinutes] = parts;
  // A stopwatch writes minutes and seconds, 12:34.5; a clock writes hours and minutes, 12:34.
  const isStopwatch = third === undefined && decimals !== undefined;
  let hours = isStopwatch ? 0 : Number(first);
  const minutes = Number(isStopwatch ? first : second);
  const seconds = Number(isStopwatch ? second : (third ?? 0));
  if ((minutes > 59 && !isStopwatch) || seconds > 60 || (half && hours > 12)) return undefined;
  if (half) hours = (hours % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  const east = sign ? Number(`${sign}1`) * (3600 * Number(zoneHours) + 60 * Number(zoneMinutes ?? 0)) : 0;
  return {
    clock: 3600 * hours + 60 * minutes + seconds,
    fraction: decimals === undefined ? 0 : Number(`0.${decimals}`),
    zone: sign || universal ? east : undefined,
    pair: isStopwatch ? "stopwatch" : third === undefined && !half ? "clock" : undefined,
  };
}

/** The commonest spelling by far, 2024-01-31T12:00:00.000Z, at a fraction of the cost of the general one. */
function readIso(text: string): Moment | undefined {
  if (!/^\d{4}-\d\d-\d\d[T ]([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,15})?Z?$/.test(text)) return undefined;
  const digits = (from: number, to: number): number => {
    let value = 0;
    for (let at = from; at < to; at++) value = 10 * value + text.charCodeAt(at) - 0x30;
    return value;
  };
  const end = text.endsWith("Z") ? text.length - 1 : text.length;
  return {
    date: [digits(0, 4), digits(5, 7), digits(8, 10)],
    order: "ymd",
    clock: 3600 * digits(11, 13) + 60 * digits(14, 16) + digits(17, 19),
    fraction: end > 20 ? digits(20, end) / 10 ** (end - 20) : 0,
    zone: end < text.length ? 0 : undefined,
  };
}

/** A date, a time of day or both, in the usual spellings; undefined if the cell is none of them. */
export function readMoment(cell: string): Moment | undefined {
  if (cell.length > 60) return undefined;
  const iso = readIso(cell);
  if (iso) return iso;
  const text = toAscii(cell).replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/, "$1-$2-$3T$4:$5:$6");
  const parts = CLOCK.exec(text);
  const moment = parts ? readClock(parts) : { fraction: 0 };
  if (parts?.index === 0 || !moment) return moment;
  const day = readDate(parts ? text.slice(0, parts.index).trim() : text);
  return day && (moment.clock ?? 0) <= 86400 ? Object.assign(moment, day) : undefined;
}

/** Seconds from 1970 to the start of a date, or NaN if there is no such day. */
export function dateSeconds([a, b, c]: readonly number[], order: DateOrder): number {
  const written = order === "ymd" ? a : c;
  const month = order === "mdy" ? a : b;
  const day = order === "ymd" ? c : order === "mdy" ? b : a;
  // Two-digit years run from 1969 to 2068, as in POSIX.
  const year = written >= 100 ? written : written + (written < 69 ? 2000 : 1900);
  const start = Date.UTC(year, month - 1, day);
  return month >= 1 && month <= 12 && day >= 1 && (day <= 28 || start < Date.UTC(year, month, 1))
    ? start / 1000
    : Number.NaN;
}
