import type { Comparison, Metric } from "./comparisons.ts";
import type { Measurement } from "./measure.ts";

export interface Result {
  readonly comparison: Comparison;
  readonly figures: readonly string[];
  readonly ratio: number;
}

export function resultOf(comparison: Comparison, measurements: readonly Measurement[][]): Result {
  const [ours, theirs] = measurements.map((runs) => summarize(comparison.metric, runs));
  return { comparison, figures: [ours.text, theirs.text], ratio: ours.median / theirs.median };
}

function summarize(metric: Metric, measurements: readonly Measurement[]): { median: number; text: string } {
  const sorted = measurements.map(metric.of).sort((a, b) => a - b);
  const median = sorted[sorted.length >> 1];
  const [middle, least, most] = [median, sorted[0], sorted[sorted.length - 1]].map((value) => value.toFixed(metric.decimals));
  return { median, text: `${middle} ${metric.unit}${sorted.length > 1 ? ` (${least} to ${most})` : ""}` };
}

export function formatRatio(ratio: number): string {
  return ratio.toFixed(ratio < 0.1 ? 3 : 2);
}

/** The table that docs/performance.md shows. */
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
