import { Config } from "../../keys/config";
import { DataSource, DsnScope } from "../../keys/data-source";
import { Handle } from "../handles/handle";
import { Outcome } from "../outcomes/outcome";
import { CANNOT_CONNECT, NO_SUCH_DATA_SOURCE } from "../../convert/states";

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
