import type { Comparison, Metric } from "./comparisons.ts";
import type { Measurement } from "./measure.ts";

export interface Result {
  readonly comparison: Comparison;
  readonly figures: readonly string[];
  readonly ratio: number;
}

export function resultOf(comparison: Comparison, measurements: readonly Measurement[][]): Result {
  const { metric } = comparison;
  const [ours, theirs] = measurements.map((runs) => runs.map(metric.of));
  // The two runs of one round met the machine in much the same state.
  const ratio = ours.length === theirs.length ? median(ours.map((value, i) => value / theirs[i])) : median(ours) / median(theirs);
  return { comparison, figures: [summarize(metric, ours), summarize(metric, theirs)], ratio };
}

function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

function summarize({ unit, decimals }: Metric, values: readonly number[]): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(decimals),
  );
  return `${middle} ${unit}${values.length > 1 ? ` (${least} to ${most})` : ""}`;
}

export function formatRatio(ratio: number): string {
  return ratio.toFixed(ratio < 0.1 ? 3 : 2);
}

/** The table that docs/reference/performance.md shows. */
export function table(results: readonly Result[]): string {
  const labels = ["Work", "Driver", "Peer", "Peer's figure", "Ratio", "Target"];
  const rows = results.map(({ comparison: { work, peer, target }, figures, ratio }) => {
    const verdict = target === undefined ? "" : `${formatRatio(target)}, ${ratio <= target ? "met" : "missed"}`;
    return [work, figures[0], peer.name, figures[1], formatRatio(ratio), verdict];
  });
  const widths = labels.map((label, i) => Math.max(label.length, ...rows.map((row) => row[i].length)));
  const lines = [labels, widths.map((width) => "-".repeat(width)), ...rows];
  return lines.map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`).join("\n");
}
