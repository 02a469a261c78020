import { describe } from "@trapezia/core";
import type { Cells } from "./cells.js";
import { refuseCell } from "./number-column.js";
import { type DateOrder, dateSeconds, type Moment, readMoment } from "./times.js";

const DAY = 86400;

/** Whether a column of dates has its time of day in the next column, as loggers write them. */
function isSplit(cells: Cells, column: number): boolean {
  const { kinds, names } = cells.layout;
  if (kinds[column] !== "time" || kinds[column + 1] !== "time") return false;
  const [day, time] = [column, column + 1].map((c) => cells.row(0).text(c));
  if (readMoment(day)?.clock !== undefined || readMoment(time)?.date !== undefined) return false;
  // "Date, Sunrise" is not such a pair; a date that repeats shows that it is.
  const repeats = (row: number): boolean => cells.row(row).text(column) === cells.row(row - 1).text(column);
  const isNamedTime = /^$|time|zeit|heure|hora|tijd|clock|utc/i.test(names[column + 1] ?? "");
  return isNamedTime || [1, 2].some((row) => row < cells.rowCount && repeats(row));
}

/** Seconds since the first row, from a column of dates, of times of day, or of both. */
export function timeColumn(cells: Cells, column: number, given?: DateOrder): Float64Array {
  const dateColumn = isSplit(cells, column - 1) ? column - 1 : column;
  const split = isSplit(cells, dateColumn);
  const momentAt = (row: number): Moment => {
    const record = cells.row(row);
    const date = record.text(dateColumn);
    const moment = readMoment(split ? `${date} ${record.text(dateColumn + 1)}` : date);
    const faulty = split && !moment && readMoment(date) ? dateColumn + 1 : dateColumn;
    return moment ?? refuseCell(cells, row, faulty, "a date or time");
  };
  const first = momentAt(0);
  // 1:30 is an hour and a half, unless the header or a cell like 1:30.5 shows minutes and seconds.
  const { names, units } = cells.layout;
  let isStopwatch = !first.date && /(?<!h:)\bm+(in)?:s/i.test(`${names[column]} ${units[column]}`);
  for (let row = 0; first.pair && !first.date && !isStopwatch && row < cells.rowCount; row++) {
    isStopwatch = momentAt(row).pair === "stopwatch";
  }

  /** The column read with one order of day and month, or the first row that cannot be so read. */
  const readAs = (order: DateOrder): Float64Array | number => {
    const seconds = new Float64Array(cells.rowCount);
    let origin = 0;
    for (let row = 0; row < seconds.length; row++) {
      const { date, order: spelt, clock = 0, fraction, zone, pair } = momentAt(row);
      if (!date !== !first.date || (zone === undefined) !== (first.zone === undefined)) {
        const part = !date !== !first.date ? "date" : "time zone";
        cells.refuse(
          row,
          dateColumn,
          `either every row or none must give a ${part}, and this differs from the first`,
        );
      }
      const ofDay = isStopwatch && pair === "clock" ? clock / 60 : clock;
      const whole = (date ? dateSeconds(date, spelt ?? order) : 0) + ofDay - (zone ?? 0);
      if (Number.isNaN(whole)) return row;
      if (row === 0) origin = whole;
      seconds[row] = whole - origin + (fraction - first.fraction);
    }
    return seconds;
  };

  const orders: DateOrder[] = given
    ? [given]
    : first.date && !first.order
      ? ["dmy", "mdy"]
      : [first.order ?? "dmy"];
  const readings = orders.map(readAs);
  const [one, other] = readings.filter((reading) => typeof reading !== "number");
  if (!one) {
    const row = Math.max(...readings.filter((reading) => typeof reading === "number"));
    refuseCell(cells, row, dateColumn, "a day of the calendar");
  }
  const differs = other?.findIndex((seconds, row) => seconds !== one[row]) ?? -1;
  if (differs >= 0) {
    const text = describe(cells.row(differs).text(dateColumn));
    cells.refuse(
      differs,
      dateColumn,
      `${text} may have the day or the month first; set the option dateOrder to dmy or mdy`,
    );
  }
  if (!first.date) passMidnight(one);
  return one;
}

/** Times of day that fall back by more than half a day have passed midnight, unless the whole column descends. */
function passMidnight(seconds: Float64Array): void {
  if (seconds.length > 2 && seconds.every((value, row) => row === 0 || value < seconds[row - 1])) return;
  for (let row = 1, days = 0; row < seconds.length; row++) {
    const fall = seconds[row - 1] - (seconds[row] + days * DAY);
    if (fall >= DAY / 2 && fall < DAY) days++;
    seconds[row] += days * DAY;
  }
}
