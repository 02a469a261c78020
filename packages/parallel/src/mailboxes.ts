// Messages between threads: a ring buffer in shared memory for each ordered pair of ranks, and a bell for each rank,
// which is rung whenever something happens that the rank may be waiting for.
import type { Transport } from "./communicator.js";

/** Values in all the rings together, and the bounds for one ring, which should stay in the cache. */
const RING_TOTAL = 2 ** 20;
const RING_LEAST = 2 ** 10;
const RING_MOST = 2 ** 15;
const MESSAGE_LENGTH = 2000;
/** How often a waiting rank looks for a deadlock. */
const PATIENCE_MS = 250;
/** A blocked thread cannot see another one run out of memory, so a silence this long is taken for a loss. */
const STALL_MS = 600_000;

/** Each rank has a cache line of words. `asleep` holds the count of its bell that it is waiting on, or −1. */
const WORD = { bell: 0, asleep: 1, done: 2, perRank: 16 } as const;

/** The shared memory of one team of ranks. */
export interface Mail {
  size: number;
  ranks: Int32Array;
  /** For each ring, the values written and the values read so far, modulo 2³². */
  counters: Int32Array;
  rings: Float64Array;
  /** One more than the first rank that failed, the length of its message, then the message. */
  failure: Int32Array;
}

const sharedWords = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));

export function createMail(size: number): Mail {
  const share = 2 ** Math.floor(Math.log2(RING_TOTAL / size ** 2));
  const capacity = Math.max(RING_LEAST, Math.min(RING_MOST, share));
  return {
    size,
    ranks: sharedWords(size * WORD.perRank),
    counters: sharedWords(2 * size * size),
    rings: new Float64Array(new SharedArrayBuffer(8 * capacity * size * size)),
    failure: sharedWords(2 + MESSAGE_LENGTH),
  };
}

/** Makes the mail ready for a job. No rank may be running. */
export function clearMail({ size, ranks, counters, failure }: Mail): void {
  ranks.fill(0);
  for (let rank = 0; rank < size; rank++) ranks[rank * WORD.perRank + WORD.asleep] = -1;
  counters.fill(0);
  failure.fill(0, 0, 2);
}

/** A rank waited for one that had ended. If that one failed, its error is the cause. */
export class Abandoned extends Error {}

/** One rank's end of the mail. */
export class Mailbox implements Transport {
  readonly rank: number;
  readonly size: number;
  private readonly mail: Mail;
  private readonly capacity: number;

  constructor(mail: Mail, rank: number) {
    this.mail = mail;
    this.rank = rank;
    this.size = mail.size;
    this.capacity = mail.rings.length / mail.size ** 2;
  }

  private word(rank: number, word: number): number {
    return Atomics.load(this.mail.ranks, rank * WORD.perRank + word);
  }

  private ring(rank: number): void {
    Atomics.add(this.mail.ranks, rank * WORD.perRank + WORD.bell, 1);
    Atomics.notify(this.mail.ranks, rank * WORD.perRank + WORD.bell);
  }

  /** Copies as much of `values[done..]` into the ring to `to` as fits, and returns the new `done`. */
  private push(values: Float64Array, done: number, to: number): number {
    const { counters, rings } = this.mail;
    const pair = this.rank * this.size + to;
    const written = Atomics.load(counters, 2 * pair);
    const free = this.capacity - ((written - Atomics.load(counters, 2 * pair + 1)) | 0);
    const at = written & (this.capacity - 1);
    const count = Math.min(values.length - done, free, this.capacity - at);
    if (count === 0) return done;
    rings.set(values.subarray(done, done + count), pair * this.capacity + at);
    Atomics.add(counters, 2 * pair, count);
    return done + count;
  }

  private pull(values: Float64Array, done: number, from: number): number {
    const { counters, rings } = this.mail;
    const pair = from * this.size + this.rank;
    const read = Atomics.load(counters, 2 * pair + 1);
    const waiting = (Atomics.load(counters, 2 * pair) - read) | 0;
    const at = read & (this.capacity - 1);
    const count = Math.min(values.length - done, waiting, this.capacity - at);
    if (count === 0) return done;
    const start = pair * this.capacity + at;
    values.set(rings.subarray(start, start + count), done);
    Atomics.add(counters, 2 * pair + 1, count);
    return done + count;
  }

  exchange(send: Float64Array, to: number, receive: Float64Array, from: number): void {
    // A message is its length, then its values; a count of −1 means that the length has yet to pass.
    const length = Float64Array.of(send.length);
    const announced = new Float64Array(1);
    let sent = to < 0 ? 0 : -1;
    let received = from < 0 ? 0 : -1;
    while (sent < send.length || received < receive.length) {
      const bell = this.word(this.rank, WORD.bell);
      const targetGone = to >= 0 && this.word(to, WORD.done) === 1;
      const sourceGone = from >= 0 && this.word(from, WORD.done) === 1;
      const [sentBefore, receivedBefore] = [sent, received];
      if (sent < 0) sent += this.push(length, 0, to);
      if (sent >= 0 && sent < send.length) sent = this.push(send, sent, to);
      if (received < 0) {
        received += this.pull(announced, 0, from);
        if (received === 0 && announced[0] !== receive.length) {
          throw new RangeError(
            `exchange: rank ${this.rank} expected ${receive.length} values from rank ${from}, got ${announced[0]}`,
          );
        }
      }
      if (received >= 0 && received < receive.length) received = this.pull(receive, received, from);
      if (sent > sentBefore) this.ring(to);
      if (received > receivedBefore) this.ring(from);
      if (sent > sentBefore || received > receivedBefore) continue;
      const gone =
        targetGone && sent < send.length ? to : sourceGone && received < receive.length ? from : -1;
      if (gone >= 0)
        throw new Abandoned(`exchange: rank ${gone} ended while rank ${this.rank} waited for it`);
      this.sleep(bell);
    }
  }

  private sleep(bell: number): void {
    const { ranks } = this.mail;
    const base = this.rank * WORD.perRank;
    Atomics.store(ranks, base + WORD.asleep, bell);
    try {
      let before: string | undefined;
      for (let slept = 0; Atomics.wait(ranks, base + WORD.bell, bell, PATIENCE_MS) === "timed-out"; ) {
        // The ranks are not read at one instant, so the same picture must be seen twice.
        const now = this.standstill();
        if (now !== undefined && now === before) {
          throw new Error("exchange: deadlock; every rank that is still running waits for another");
        }
        before = now;
        slept += PATIENCE_MS;
        if (slept > STALL_MS) throw new Error(`exchange: no answer for ${STALL_MS / 60_000} minutes`);
      }
    } finally {
      Atomics.store(ranks, base + WORD.asleep, -1);
    }
  }

  /** The count of every bell, if each rank has ended or sleeps on a bell that has not rung. */
  private standstill(): string | undefined {
    const bells = Array.from({ length: this.size }, (_, rank) => this.word(rank, WORD.bell));
    const still = (bell: number, rank: number): boolean =>
      this.word(rank, WORD.done) === 1 || this.word(rank, WORD.asleep) === bell;
    return bells.every(still) ? bells.join() : undefined;
  }

  /** Records the job's first failure. Later ones are its consequences. */
  fail(error: unknown): void {
    const { failure } = this.mail;
    if (Atomics.compareExchange(failure, 0, 0, this.rank + 1) !== 0) return;
    const text = (error instanceof Error ? error.message : String(error)).slice(0, MESSAGE_LENGTH);
    for (let i = 0; i < text.length; i++) failure[2 + i] = text.charCodeAt(i);
    Atomics.store(failure, 1, text.length);
  }

  finish(): void {
    Atomics.store(this.mail.ranks, this.rank * WORD.perRank + WORD.done, 1);
    for (let rank = 0; rank < this.size; rank++) this.ring(rank);
  }

  /** Waits until every rank has finished, and returns false if one seems lost. */
  waitForAll(): boolean {
    for (let rank = 0; rank < this.size; ) {
      const bell = this.word(this.rank, WORD.bell);
      const slot = this.rank * WORD.perRank + WORD.bell;
      if (this.word(rank, WORD.done) === 1) rank++;
      else if (Atomics.wait(this.mail.ranks, slot, bell, STALL_MS) === "timed-out") return false;
    }
    return true;
  }

  /** The first failure, once every rank has finished. */
  firstFailure(): { rank: number; message: string } | undefined {
    const { failure } = this.mail;
    const rank = Atomics.load(failure, 0) - 1;
    if (rank < 0) return undefined;
    return { rank, message: String.fromCharCode(...failure.subarray(2, 2 + Atomics.load(failure, 1))) };
  }
}
