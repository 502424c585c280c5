// A scripted server on which the default login fails, so that a connection shows that the user and the password came through.
import { listenInWorker } from "../../support/loopback.ts";

export const PASSWORD = " 密;码}=x ";
export const BRACED_PASSWORD = "{ 密;码}}=x }";

const server = await listenInWorker({ users: { ann: PASSWORD } });

/** A data source's values, without the password. */
export const PLANT = { SERVER: "127.0.0.1", PORT: String(server.port), UID: "ann" };

export async function lastLogin(): Promise<{ password: string; configuration: Record<string, string> }> {
  return (await server.requests()).findLast(({ method }: { method: string }) => method === "openSession");
}
