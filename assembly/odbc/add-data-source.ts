import { Config } from "./config";
import { DataSource, DsnScope } from "./data-source";
import { Handle } from "./handle";
import { Outcome } from "./outcome";
import { CANNOT_CONNECT, NO_SUCH_DATA_SOURCE } from "./states";

/** Adds the stored values of the config's data source, if it names one and no driver. */
export function addDataSource(handle: Handle, config: Config): Outcome {
  if (config.driver !== null) config.dataSource = "";
  if (config.dataSource == "") return Outcome.Success;
  const source = new DataSource(config.dataSource, DsnScope.Either);
  const problem = source.problem;
  if (problem !== null) return handle.fail(source.isAbsent ? NO_SUCH_DATA_SOURCE : CANNOT_CONNECT, problem);
  source.addTo(config);
  return Outcome.Success;
}
