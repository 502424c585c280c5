/** Puts faults into a copy of the core, where SQLBindCol of certain columns sets them off. */
import binaryen from "assemblyscript/binaryen";
import { LAYOUT } from "../../../idl/boundary.ts";

/** As in clients/client.h. */
const FIRST_TRAP_COLUMN = 60000;
/** Binding this column makes the core write OVERRUN_BYTES to the buffer, whatever its size. */
export const OVERRUN_COLUMN = 59999;
export const OVERRUN_BYTES = 9;
const OUTSIDE_MEMORY = 0x7fffff00;

const { i32, i64, none } = binaryen;

function importNamed(core: binaryen.Module, base: string): string {
  const functions = Array.from({ length: core.getNumFunctions() }, (_, i) =>
    binaryen.getFunctionInfo(core.getFunctionByIndex(i)),
  );
  const found = functions.find((candidate) => candidate.base === base);
  if (!found) throw new Error(`The core does not import ${base}`);
  return found.name;
}

/** Column FIRST_TRAP_COLUMN + N runs the Nth of these, from 0. */
export const TRAPS: { name: string; cause: RegExp; code: (core: binaryen.Module) => binaryen.ExpressionRef }[] = [
  { name: "a failed check", cause: /unreachable/, code: (core) => core.unreachable() },
  {
    name: "a read outside the core's memory",
    cause: /out of bounds/,
    code: (core) => core.drop(core.i32.load(0, 4, core.i32.const(OUTSIDE_MEMORY))),
  },
  {
    name: "a division by zero",
    cause: /divide by zero/,
    code: (core) => core.drop(core.i32.div_s(core.local.get(0, i32), core.i32.const(0))),
  },
  { name: "endless recursion", cause: /stack exhausted/, code: (core) => core.call("recurse", [], none) },
  {
    name: "a bad pointer given to an import",
    cause: /outside its memory/,
    code: (core) => core.drop(core.call(importNamed(core, "error_text"), [OUTSIDE_MEMORY, 512].map(core.i32.const), i32)),
  },
];

function overrun(core: binaryen.Module): binaryen.ExpressionRef {
  const list = () => core.global.get("copyList", i32);
  const entry = LAYOUT.COPY_LIST_HEADER_BYTES;
  return core.block(null, [
    core.i32.store(0, 4, list(), core.i32.const(1)),
    core.i64.store(entry, 4, list(), core.local.get(3, i64)),
    ...[0, OVERRUN_BYTES, 1].map((word, index) => core.i32.store(entry + 8 + 4 * index, 4, list(), core.i32.const(word))),
    core.return(core.i32.const(0)),
  ]);
}

/** `steps` gets a call of the former export, and ends with the result. */
function wrapExport(
  core: binaryen.Module,
  name: string,
  steps: (call: binaryen.ExpressionRef) => binaryen.ExpressionRef[],
): void {
  const former = binaryen.getExportInfo(core.getExport(name)).value;
  const { params } = binaryen.getFunctionInfo(core.getFunction(former));
  const values = binaryen.expandType(params).map((type, index) => core.local.get(index, type));
  core.addFunction(`wrapped ${name}`, params, i32, [], core.block(null, steps(core.call(former, values, i32)), i32));
  core.removeExport(name);
  core.addFunctionExport(`wrapped ${name}`, name);
}

export function withTraps(wasm: Uint8Array): Uint8Array {
  const core = binaryen.readBinary(wasm);
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;
  core.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  core.addFunction("recurse", none, none, [], core.call("recurse", [], none));
  core.addGlobal("copyList", i32, true, core.i32.const(0));
  wrapExport(core, "core_start", (call) => [core.global.set("copyList", call), core.global.get("copyList", i32)]);
  const onColumn = (column: number, code: binaryen.ExpressionRef) =>
    core.if(core.i32.eq(core.local.get(1, i32), core.i32.const(column)), code);
  wrapExport(core, "SQLBindCol", (call) => [
    ...TRAPS.map(({ code }, index) => onColumn(FIRST_TRAP_COLUMN + index, code(core))),
    onColumn(OVERRUN_COLUMN, overrun(core)),
    call,
  ]);
  return core.emitBinary();
}
