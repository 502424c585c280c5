import { clock_epoch_ms, log_append, recovery_note } from "../../build/generated/core/host";
import { toUtf8 } from "./answer";

export const enum LogLevel {
  Off,
  Error,
  Warning,
  Info,
  Trace,
}

const LEVEL_NAMES: StaticArray<string> = ["", "ERROR", "WARN ", "INFO ", "TRACE"];
const ROTATE_AT_BYTES = 10 * 1024 * 1024;

/** Callers keep passwords and parameter values out, and write no line per row. */
export class Log {
  /** What the host says of itself, such as its engine. */
  static hostNote: string = "";

  constructor(
    private readonly level: LogLevel = LogLevel.Off,
    private readonly path: string = "",
    private readonly source: string = "",
  ) {}

  wants(level: LogLevel): bool {
    return level <= this.level;
  }

  /** A trap takes the core's memory with it, so the host keeps the path. */
  keepForRecovery(): void {
    const path = toUtf8(this.wants(LogLevel.Error) ? this.path : "");
    recovery_note(path.start, path.size);
  }

  write(level: LogLevel, message: string): void {
    if (!this.wants(level)) return;
    const time = new Date(clock_epoch_ms()).toISOString();
    const oneLine = message.replaceAll("\n", " ").replaceAll("\r", " ");
    const line = toUtf8(`${time} ${LEVEL_NAMES[level]} [${this.source}] ${oneLine}\n`);
    const path = toUtf8(this.path);
    log_append(path.start, path.size, line.start, line.size, ROTATE_AT_BYTES);
  }
}
