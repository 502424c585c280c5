export * from "../build/generated/core/exports";
export {
  core_do_chores,
  core_inbox,
  core_interrupt,
  core_is_idle,
  core_note_host,
  core_pages_wanted,
  core_read_ahead,
  core_recover,
  core_snapshot,
  core_start,
} from "./odbc/lifetime/lifecycle";
export * from "./odbc/setup/exports";
