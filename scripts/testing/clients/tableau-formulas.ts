export { prepare } from "./tableau-replay.ts";
