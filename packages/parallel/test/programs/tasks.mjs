import { processGrid } from "../../dist/index.js";

const none = new Float64Array(0);

/** Tries every operation against values that are known in closed form, and returns how many were wrong on any rank. */
export function exercise(communicator) {
  const { rank, size } = communicator;
  let wrong = 0;
  const check = (values, expected, length) => {
    wrong += values.length === length ? values.filter((value, i) => value !== expected(i)).length : 1;
  };
  const totals = { sum: (size * (size + 1)) / 2, max: size, min: 1 };
  for (const [operation, total] of Object.entries(totals)) {
    const values = Float64Array.of(rank + 1, 2 * (rank + 1));
    communicator.allReduce(values, operation);
    check(values, (i) => (i + 1) * total, 2);
  }
  check(communicator.allGather([2 * rank, 2 * rank + 1]), (i) => i, 2 * size);

  // Rounded sums must still be the same bits everywhere, or Krylov iterations would part ways.
  const rounded = Float64Array.of(Math.sqrt(rank + 2) * 10 ** rank);
  communicator.allReduce(rounded);
  check(communicator.allGather(rounded), () => rounded[0], size);

  // Unequal lengths, some of them zero.
  const length = (from, to) => (from + 2 * to) % 3;
  const sends = Array.from({ length: size }, (_, to) =>
    new Float64Array(length(rank, to)).fill(10 * rank + to),
  );
  const receives = Array.from({ length: size }, (_, from) => new Float64Array(length(from, rank)));
  communicator.allToAll(sends, receives);
  for (const [from, values] of receives.entries()) check(values, () => 10 * from + rank, length(from, rank));

  // Longer than any buffer, round a ring, and from a part of an array.
  const before = (rank + size - 1) % size;
  const long = new Float64Array(100_004).map((_, i) => i + rank / 8).subarray(1);
  const received = new Float64Array(new SharedArrayBuffer(8 * long.length));
  const { messages, bytes } = communicator.traffic;
  communicator.exchange(long, (rank + 1) % size, received, before);
  check(received, (i) => i + 1 + before / 8, long.length);
  const sent = [communicator.traffic.messages - messages, communicator.traffic.bytes - bytes];
  check(sent, (i) => (size === 1 ? 0 : [1, long.byteLength][i]), 2);

  const columns = size % 2 === 0 ? 2 : 1;
  const { coordinates, along } = processGrid(communicator, [size / columns, columns]);
  check(coordinates, (i) => [Math.floor(rank / columns), rank % columns][i], 2);
  check(along[0].allGather([rank]), (i) => i * columns + coordinates[1], size / columns);
  check(along[1].allGather([rank]), (i) => coordinates[0] * columns + i, columns);

  communicator.barrier();
  const all = Float64Array.of(wrong);
  communicator.allReduce(all);
  return { size, wrong: all[0] };
}

export function mark({ rank }, shared) {
  shared[rank] = rank + 1;
}

/** One rank goes wrong in the given way, while the others wait for it. */
export function misbehave(communicator, { how, culprit = 1 }) {
  const guilty = communicator.rank === culprit;
  if (how === "deadlock") communicator.exchange(none, -1, new Float64Array(1), 1 - communicator.rank);
  if (how === "length") communicator.allReduce(new Float64Array(guilty ? 2 : 3));
  if (guilty && how === "throw") throw new RangeError("the medium is made of cheese");
  if (guilty && how === "exit") process.exit(3);
  if (guilty && how === "return") return;
  communicator.barrier();
}

/** Every rank throws the same error, rank 0 last. */
export function failTogether(communicator) {
  communicator.barrier();
  if (communicator.rank === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  throw new SyntaxError("all alike");
}
