export { prepare } from "./sqlalchemy.ts";
