/** AssemblyScript for a table in the core's data segment, which takes no code to set up. */
export function staticData(name: string, type: "u8" | "u64", values: readonly (number | bigint)[]): string {
  return `export const ${name}: usize = memory.data<${type}>([${values.join(",")}]);\n`;
}
