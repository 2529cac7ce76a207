import type { Task } from "../api/task.js";
import { ant, antcall, subant } from "./child-builds.js";
import { antversion, available, condition, uptodate } from "./condition.js";
import { containers, retry } from "./containers.js";
import { dataTypes } from "./data-types.js";
import { defaultexcludes } from "./defaultexcludes.js";
import { echo } from "./echo.js";
import { failTask } from "./fail.js";
import { basename, dirname } from "./file-names.js";
import { imports } from "./import.js";
import { loaders } from "./loadfile.js";
import { loadproperties } from "./loadproperties.js";
import { local } from "./local.js";
import { macrodef } from "./macrodef.js";
import { length, resourcecount } from "./measures.js";
import { pathconvert } from "./pathconvert.js";
import { presetdef } from "./presetdef.js";
import { property } from "./property.js";
import { antlibDelegates, propertyhelper } from "./propertyhelper.js";
import { definers } from "./taskdef.js";
import { tstamp } from "./tstamp.js";
import { xmlproperty } from "./xmlproperty.js";

/** The tasks that are evaluated. Any other is skipped. */
export const TASKS: Task[] = [
  ant,
  antcall,
  antlibDelegates,
  antversion,
  available,
  basename,
  condition,
  containers,
  dataTypes,
  defaultexcludes,
  definers,
  dirname,
  echo,
  failTask,
  imports,
  length,
  loaders,
  loadproperties,
  local,
  macrodef,
  pathconvert,
  presetdef,
  property,
  propertyhelper,
  resourcecount,
  retry,
  subant,
  tstamp,
  uptodate,
  xmlproperty,
].flat();
