import type { Task } from "@propertyhelper/buildfile";
import { ifTask, switchTask } from "./branches.js";
import { foreach, forTask } from "./loops.js";
import { math } from "./math.js";
import { propertycopy, propertyregex, urlencode, varTask } from "./properties.js";
import { trycatch } from "./trycatch.js";

const RESOURCES = ["net/sf/antcontrib/antlib.xml", "net/sf/antcontrib/antcontrib.properties"];

/** Each task's name, its Java class below `net.sf.antcontrib`, what runs it, and how much of it is expanded first. */
const TASKS: [string, string, Task["run"], Task["expands"]][] = [
  ["for", "logic.ForTask", forTask, "attributes"],
  ["foreach", "logic.ForEach", foreach, "attributes"],
  ["if", "logic.IfTask", ifTask, "attributes"],
  ["math", "math.MathTask", math, "all"],
  ["propertycopy", "property.PropertyCopy", propertycopy, "all"],
  ["propertyregex", "property.RegexTask", propertyregex, "all"],
  ["switch", "logic.Switch", switchTask, "attributes"],
  ["trycatch", "logic.TryCatchTask", trycatch, "attributes"],
  ["urlencode", "property.URLEncodeTask", urlencode, "all"],
  ["var", "property.Variable", varTask, "all"],
];

/** ant-contrib's tasks. They apply in its namespace, and wherever a `<taskdef>` has defined them. */
export function contribTasks(): Task[] {
  return TASKS.map(([name, classname, run, expands]) => ({
    name,
    namespace: "antlib:net.sf.antcontrib",
    definedBy: { resources: RESOURCES, classname: `net.sf.antcontrib.${classname}` },
    pure: true,
    expands,
    run,
  }));
}

export default contribTasks();
