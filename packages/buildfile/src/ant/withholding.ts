import { type Uncertainty, WITHHELD } from "../api/place.js";
import type { TaskContext } from "../api/task.js";

/** The doubt on a path that the caller keeps from the build, if it does. To ask leaves the task as certain as it was. */
export function withholding(path: string, context: TaskContext): Uncertainty | undefined {
  const reader = context.fork();
  reader.disk.stat(path);
  return reader.ownDoubt?.reason === WITHHELD ? reader.ownDoubt : undefined;
}
