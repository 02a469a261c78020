// MPI's standard fixes its C interface but not its binary one. There are two families: MPICH (with Intel MPI, MVAPICH
// and Cray MPICH), whose handles are integers, and Open MPI, whose handles are the addresses of exported symbols.
import { createRequire } from "node:module";
import type Koffi from "koffi";

type Library = ReturnType<typeof Koffi.load>;

const MPICH_NAMES = [
  "libmpich.so.12",
  "libmpi.so.12",
  "libmpi.12.dylib",
  "/opt/homebrew/lib/libmpi.12.dylib",
];
const OPEN_MPI_NAMES = ["libmpi.so.40", "libmpi.40.dylib", "/opt/homebrew/lib/libmpi.40.dylib"];
const ANY_TAG = -1;
/** More than the words of an `MPI_Status` in either family. */
const STATUS_WORDS = 16;

const HOW_TO_INSTALL =
  "Install MPICH or Open MPI (`apt install mpich`, `dnf install mpich` or `brew install mpich`), " +
  "or set TRAPEZIA_MPI_LIBRARY to the path of your libmpi.";

/** The envelope of a message: who sent it, with which tag, and how many values it holds. */
export interface Envelope {
  source: number;
  tag: number;
  count: number;
}

/** The calls that the back end needs, on `MPI_COMM_WORLD` and in doubles. A failure is thrown. */
export interface Mpi {
  init(): { rank: number; size: number };
  send(values: Float64Array, to: number, tag: number): void;
  /** Receives the next message from `from`, whatever its tag. */
  receive(values: Float64Array, from: number): Envelope;
  sendReceive(send: Float64Array, to: number, tag: number, receive: Float64Array, from: number): Envelope;
  /** Waits for a message from any rank, and leaves it unreceived. */
  probe(): Envelope;
  abort(code: number): void;
  finalize(): void;
}

/** Settings of UCX, the transport under most builds of MPI, without which it breaks Node. A user's own are kept. */
function protectFromUcx(): void {
  // Its memory hooks test themselves by growing the C heap and shrinking it again, without looking whether it grew.
  // V8 maps its code just above that heap, so in about one start of a hundred a page that is in use is lost.
  process.env.UCX_MEM_EVENTS ??= "no";
  // V8 needs SIGSEGV to turn a fault in WebAssembly into an exception.
  process.env.UCX_ERROR_SIGNALS ??= "SIGILL,SIGBUS,SIGFPE";
}

function loadLibrary(path: string | undefined): Library {
  protectFromUcx();
  // Loaded only now, so that importing this package costs nothing and cannot fail.
  const koffi: typeof Koffi = createRequire(import.meta.url)("koffi");
  // Both families may be installed, and only the launcher's own can join its job.
  const byOpenMpi = process.env.OMPI_COMM_WORLD_SIZE !== undefined;
  const usual = byOpenMpi ? OPEN_MPI_NAMES : [...MPICH_NAMES, ...OPEN_MPI_NAMES];
  const names = path ? [path] : [...usual, "libmpi.so", "libmpi.dylib"];
  const failures: string[] = [];
  for (const name of names) {
    try {
      // Open MPI's plug-ins look their symbols up in the global scope.
      return koffi.load(name, { global: true });
    } catch (error) {
      failures.push((error as Error).message);
    }
  }
  const detail = path ? failures[0] : `tried ${names.join(", ")}`;
  throw new Error(`openMpi: no MPI library could be loaded (${detail}). ${HOW_TO_INSTALL}`);
}

function family(library: Library) {
  try {
    return {
      handle: "void *",
      world: library.symbol("ompi_mpi_comm_world"),
      double: library.symbol("ompi_mpi_double"),
      errorsReturn: library.symbol("ompi_mpi_errors_return"),
      anySource: -1,
      sourceWord: 0,
    };
  } catch {
    return {
      handle: "int",
      world: 0x44000000,
      double: 0x4c00080b,
      errorsReturn: 0x54000001,
      anySource: -2,
      sourceWord: 2,
    };
  }
}

export function loadMpi(path: string | undefined): Mpi {
  const library = loadLibrary(path);
  const { handle, world, double, errorsReturn, anySource, sourceWord } = family(library);
  const pointer = "void *";
  const declare = (name: string, ...types: string[]) => {
    try {
      return library.func(name, "int", types);
    } catch {
      throw new Error(`openMpi: ${path ?? "the library"} has no function ${name}. ${HOW_TO_INSTALL}`);
    }
  };
  const errorString = declare("MPI_Error_string", "int", pointer, pointer);
  const word = new Int32Array(1);
  const bind = (name: string, ...types: string[]) => {
    const call = declare(name, ...types);
    return (...args: unknown[]): void => {
      const code: number = call(...args);
      if (code === 0) return;
      const text = Buffer.alloc(1024);
      errorString(code, text, word);
      throw new Error(`${name} failed: ${text.toString("utf8", 0, word[0])}`);
    };
  };
  const message = [pointer, "int", handle, "int", "int"];
  const init = bind("MPI_Init", pointer, pointer);
  const setHandler = bind("MPI_Comm_set_errhandler", handle, handle);
  const [rankOf, sizeOf] = ["MPI_Comm_rank", "MPI_Comm_size"].map((name) => bind(name, handle, pointer));
  const send = bind("MPI_Send", ...message, handle);
  const receive = bind("MPI_Recv", ...message, handle, pointer);
  const sendReceive = bind("MPI_Sendrecv", ...message, ...message, handle, pointer);
  const probe = bind("MPI_Probe", "int", "int", handle, pointer);
  const getCount = bind("MPI_Get_count", pointer, handle, pointer);
  const abort = bind("MPI_Abort", handle, "int");

  const status = new Int32Array(STATUS_WORDS);
  const envelope = (): Envelope => {
    getCount(status, double, word);
    return { source: status[sourceWord], tag: status[sourceWord + 1], count: word[0] };
  };
  return {
    init() {
      init(null, null);
      setHandler(world, errorsReturn);
      rankOf(world, word);
      const rank = word[0];
      sizeOf(world, word);
      return { rank, size: word[0] };
    },
    send: (values, to, tag) => send(values, values.length, double, to, tag, world),
    receive(values, from) {
      receive(values, values.length, double, from, ANY_TAG, world, status);
      return envelope();
    },
    sendReceive(out, to, tag, into, from) {
      sendReceive(out, out.length, double, to, tag, into, into.length, double, from, ANY_TAG, world, status);
      return envelope();
    },
    probe() {
      probe(anySource, ANY_TAG, world, status);
      return envelope();
    },
    abort: (code) => abort(world, code),
    finalize: bind("MPI_Finalize"),
  };
}
