// The collective operations, written once on top of one primitive, so that threads and MPI give the same bits.
import { checkChoice, checkInteger, describe } from "@trapezia/core";

/** What a back end supplies. Messages between two ranks arrive in the order in which they were sent. */
export interface Transport {
  readonly rank: number;
  readonly size: number;
  /** As `Communicator.exchange`, with checked arguments, and never between a rank and itself. */
  exchange(send: Float64Array, to: number, receive: Float64Array, from: number): void;
}

/** What one rank has sent so far. */
export interface Traffic {
  messages: number;
  bytes: number;
}

/** A group of ranks. Every call blocks, and all but `exchange` must be made by every rank, in the same order. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Shared with the communicators that are split from this one. */
  readonly traffic: Readonly<Traffic>;
  /**
   * Sends to one rank while it receives from another. An empty array leaves that half out, whatever its rank.
   * The lengths at the two ends of a message must agree. A send may wait until it is received.
   */
  exchange(send: Float64Array, to: number, receive: Float64Array, from: number): void;
  /** Replaces each value by its sum, maximum or minimum over the ranks. Every rank gets the same bits. */
  allReduce(values: Float64Array, operation?: "sum" | "max" | "min"): void;
  /** The values of all ranks, which must be equally many, in the order of the ranks. */
  allGather(values: ArrayLike<number>): Float64Array;
  /** Sends `sends[r]` to rank r, and fills `receives[r]` from it. */
  allToAll(sends: readonly Float64Array[], receives: readonly Float64Array[]): void;
  barrier(): void;
  /** The ranks that give the same `color`, in their present order. */
  split(color: number): Communicator;
}

const COMBINE = { sum: (a: number, b: number) => a + b, max: Math.max, min: Math.min };

function checkBuffer(caller: string, name: string, value: unknown): void {
  if (!(value instanceof Float64Array)) {
    throw new TypeError(`${caller}: ${name} must be a Float64Array, got ${describe(value)}`);
  }
}

class Group implements Communicator {
  readonly rank: number;
  readonly size: number;
  readonly traffic: Traffic;
  private readonly transport: Transport;
  /** The transport's rank of each member. */
  private readonly members: readonly number[];

  constructor(transport: Transport, members: readonly number[], traffic: Traffic) {
    this.transport = transport;
    this.members = members;
    this.traffic = traffic;
    this.rank = members.indexOf(transport.rank);
    this.size = members.length;
  }

  exchange(send: Float64Array, to: number, receive: Float64Array, from: number): void {
    checkBuffer("exchange", "send", send);
    checkBuffer("exchange", "receive", receive);
    const target = send.length > 0 ? checkInteger("exchange", "to", to, 0, this.size - 1) : -1;
    const source = receive.length > 0 ? checkInteger("exchange", "from", from, 0, this.size - 1) : -1;
    if (target === this.rank || source === this.rank) {
      if (target !== source || send.length !== receive.length) {
        throw new RangeError(
          `exchange: a message from rank ${this.rank} to itself must be sent and received in one call, at one length`,
        );
      }
      receive.set(send);
    } else if (target >= 0 || source >= 0) {
      this.transport.exchange(send, this.members[target] ?? -1, receive, this.members[source] ?? -1);
      if (target >= 0) this.traffic.messages++;
      this.traffic.bytes += send.byteLength;
    }
  }

  /** Recursive doubling over the largest power of two; each rank beyond it joins a partner first. */
  allReduce(values: Float64Array, operation: keyof typeof COMBINE = "sum"): void {
    checkBuffer("allReduce", "values", values);
    const combine = COMBINE[checkChoice("allReduce", "operation", operation, ["sum", "max", "min"])];
    const { rank, size } = this;
    if (size === 1) return;
    const none = values.subarray(0, 0);
    const doubling = 2 ** Math.floor(Math.log2(size));
    if (rank >= doubling) {
      this.exchange(values, rank - doubling, none, -1);
      this.exchange(none, -1, values, rank - doubling);
      return;
    }
    const theirs = new Float64Array(values.length);
    const join = (send: Float64Array, partner: number): void => {
      this.exchange(send, partner, theirs, partner);
      for (let i = 0; i < values.length; i++) values[i] = combine(values[i], theirs[i]);
    };
    if (rank + doubling < size) join(none, rank + doubling);
    for (let bit = 1; bit < doubling; bit *= 2) join(values, rank ^ bit);
    if (rank + doubling < size) this.exchange(values, rank + doubling, none, -1);
  }

  /** Bruck's algorithm: each step doubles the run of following ranks whose values are known. */
  allGather(values: ArrayLike<number>): Float64Array {
    const { rank, size } = this;
    const each = values.length;
    const rotated = new Float64Array(size * each);
    rotated.set(values);
    for (let known = 1; known < size; known *= 2) {
      const length = Math.min(known, size - known) * each;
      const next = rotated.subarray(known * each, known * each + length);
      this.exchange(rotated.subarray(0, length), (rank - known + size) % size, next, (rank + known) % size);
    }
    const all = new Float64Array(size * each);
    all.set(rotated.subarray((size - rank) * each));
    all.set(rotated.subarray(0, (size - rank) * each), rank * each);
    return all;
  }

  allToAll(sends: readonly Float64Array[], receives: readonly Float64Array[]): void {
    const { rank, size } = this;
    if (sends?.length !== size || receives?.length !== size) {
      throw new RangeError(
        `allToAll: sends and receives must hold one array for each of the ${size} ranks, got ${sends?.length} and ${receives?.length}`,
      );
    }
    for (let shift = 0; shift < size; shift++) {
      const to = (rank + shift) % size;
      const from = (rank - shift + size) % size;
      this.exchange(sends[to], to, receives[from], from);
    }
  }

  barrier(): void {
    this.allReduce(new Float64Array(1));
  }

  split(color: number): Communicator {
    const colors = this.allGather([checkInteger("split", "color", color, 0)]);
    const members = this.members.filter((_, rank) => colors[rank] === color);
    return new Group(this.transport, members, this.traffic);
  }
}

/** The communicator of all the ranks of a back end. */
export function createCommunicator(transport: Transport): Communicator {
  const size = checkInteger("createCommunicator", "transport.size", transport?.size, 1);
  checkInteger("createCommunicator", "transport.rank", transport.rank, 0, size - 1);
  const members = Array.from({ length: size }, (_, rank) => rank);
  return new Group(transport, members, { messages: 0, bytes: 0 });
}
