import { configure } from "../configure.js";
import type { Configured } from "../configured.js";
import { executeAll } from "../execute.js";
import type { Project } from "../project.js";
import { skip } from "../skip.js";
import { registerTypes } from "../types/register.js";
import type { Element } from "../xml/element.js";
import { ant, antcall, subant } from "./child-builds.js";
import { antversion, available, condition } from "./condition.js";
import { echo } from "./echo.js";
import { failTask } from "./fail.js";
import { basename, dirname } from "./file-names.js";
import { importFile } from "./import.js";
import { loadproperties } from "./loadproperties.js";
import { local } from "./local.js";
import { macrodef } from "./macrodef.js";
import { pathconvert } from "./pathconvert.js";
import { presetdef } from "./presetdef.js";
import { property } from "./property.js";
import { propertyhelper } from "./propertyhelper.js";
import { tstamp } from "./tstamp.js";

/** A task gets its element as written, and expands as much of it as it should. */
export type TaskFunction = (element: Element, project: Project) => Promise<void>;

/** Most tasks want all of their element expanded first. */
function expanded(task: (node: Configured) => void | Promise<void>): TaskFunction {
  return async (element, project) => {
    const node = await configure(element, project);
    node.children.forEach(registerTypes);
    await task(node);
  };
}

const container: TaskFunction = (element, project) => executeAll(element.children, project);
const dataType: TaskFunction = async (element, project) => registerTypes(await configure(element, project));

/** The tasks by the name of their element, where `*` stands for any other. */
export const TASKS = new Map<string, TaskFunction>(
  Object.entries({
    "*": skip,
    ant,
    antcall,
    antversion: expanded(antversion),
    available: expanded(available),
    basename: expanded(basename),
    condition: expanded(condition),
    daemons: container,
    dirname: expanded(dirname),
    dirset: dataType,
    echo,
    fail: failTask,
    filelist: dataType,
    fileset: dataType,
    import: expanded(importFile),
    include: expanded(importFile),
    loadproperties: expanded(loadproperties),
    local: expanded(local),
    macrodef,
    parallel: container,
    path: dataType,
    pathconvert: expanded(pathconvert),
    patternset: dataType,
    presetdef,
    property: expanded(property),
    propertyhelper: expanded(propertyhelper),
    retry: container,
    sequential: container,
    subant,
    tstamp: expanded(tstamp),
    url: dataType,
  }),
);
