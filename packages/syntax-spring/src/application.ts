import { basename, dirname, join } from "node:path";
import { allFilesOf, type Candidate, foldersIn, moduleOf, standardCandidates } from "./locations.js";

/** Gives the text of a file, or the empty text if it cannot be read. */
export type Read = (file: string) => Promise<string>;

/** Where the files of one application lie. */
export interface Application {
  /** Its folders on the classpath. A file in the first hides one of the same name in the second. */
  classpath: string[];
  /** The folder that it runs in, if that has files of its own. */
  outside: string | undefined;
  /** Where Spring looks, in groups of which an earlier beats a later with all its profiles. */
  groups: Candidate[][];
}

/** Kubernetes, Helm and Rails have files of Spring's names too. */
export const OTHER_TOOLS = /^(apiVersion: \S+\/v\d|[ \t]*(\{\{|<%|\{%))/m;

const MOST_CONFIG_FOLDERS = 16;

export const mainResourcesOf = (module: string): string => join(module, "src", "main", "resources");

/** The application that a folder stands for. A project's folder has its main resources behind it, and so have its tests. */
export async function applicationIn(
  folder: string,
  names: readonly string[],
  read: Read,
): Promise<Application> {
  const module = moduleOf(folder);
  const main = mainResourcesOf(module ?? folder);
  const isOtherSourceSet =
    module !== undefined && folder !== main && dirname(dirname(folder)) === join(module, "src");
  const hasMain = (module === undefined || isOtherSourceSet) && (await hasFiles(main, names, read));
  const classpath = [...(module === undefined ? [] : [folder]), ...(hasMain ? [main] : [])];
  const runsInModule = isOtherSourceSet && (await hasFiles(module, names, read));
  const outside = module === undefined ? folder : runsInModule ? module : undefined;

  const groups = [
    outside ? standardCandidates(outside, names) : [],
    onClasspath(classpath, (it) => standardCandidates(it, names)),
    outside && (await hasBootstrap(outside, read)) ? bootstrapCandidates(outside) : [],
    onClasspath(classpath, bootstrapCandidates),
  ];
  return { classpath, outside, groups: groups.filter((group) => group.length) };
}

/** The folder that stands for the whole application, given one that holds some of its files. */
export async function homeOf(folder: string, read: Read): Promise<string> {
  const hasOwn = (it: string): Promise<boolean> => hasFiles(it, ["application"], read);
  const above = dirname(dirname(folder));
  const isInConfig = basename(dirname(folder)) === "config" && moduleOf(above) === undefined;
  // If they are many, or have no files around them, the folders in `config` are more likely one for each application.
  if (isInConfig && foldersIn(dirname(folder)).length <= MOST_CONFIG_FOLDERS) {
    const around = standardCandidates(above, ["application"]).filter(
      ({ stem }) => dirname(dirname(stem)) !== dirname(folder),
    );
    if (allFilesOf(around).length || (await hasOwn(mainResourcesOf(above)))) return above;
  }
  const root = basename(folder) === "config" ? dirname(folder) : folder;
  const module = moduleOf(root);
  return module !== undefined && root === mainResourcesOf(module) && (await hasOwn(module)) ? module : root;
}

/** Whether a folder has files of Spring's, and none of another tool's by their names. */
async function hasFiles(folder: string, names: readonly string[], read: Read): Promise<boolean> {
  const isClasspath = moduleOf(folder) !== undefined;
  const files = allFilesOf([
    ...standardCandidates(folder, names),
    ...(isClasspath ? bootstrapCandidates(folder) : []),
  ]);
  for (const { file } of files) if (OTHER_TOOLS.test(await read(file))) return false;
  return files.length > 0;
}

/** Spring Cloud's files, which are weaker than all the others. Many other tools have a `bootstrap.xml`. */
const bootstrapCandidates = (folder: string): Candidate[] =>
  standardCandidates(folder, ["bootstrap"]).filter(({ format }) => format !== "xml");

/** Outside the classpath, a file of that name is Spring's only if it says so. */
async function hasBootstrap(folder: string, read: Read): Promise<boolean> {
  for (const { file } of allFilesOf(bootstrapCandidates(folder)))
    if (/^spring[.:]/m.test(await read(file))) return true;
  return false;
}

function onClasspath(
  [first, second]: readonly string[],
  candidatesIn: (folder: string) => Candidate[],
): Candidate[] {
  const behind = second ? candidatesIn(second) : [];
  return first ? candidatesIn(first).map((it, index) => ({ ...it, fallback: behind[index]?.stem })) : [];
}
