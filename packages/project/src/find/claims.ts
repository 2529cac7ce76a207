import { join, resolve } from "node:path";
import { diskOf, type Setup } from "@propertyhelper/config";
import { PropertyError, PropertyHelper } from "@propertyhelper/core";
import type { Claim, Syntax } from "@propertyhelper/resolve";
import type { Reader } from "../reader.js";
import { inTime } from "../workspace/deadline.js";
import { expandersOf } from "../workspace/expanders.js";
import type { Listing } from "./listing.js";

/** A claim whose paths are absolute. Without `files`, it takes the syntax's default ones. */
export interface PlacedClaim extends Claim {
  /** The folder of the project that it belongs to. */
  home: string;
  /** What `expand` is given is one of its `files`, and no template. */
  expandsSource?: boolean;
}

/**
 * The syntaxes that claim files with no config. A file belongs to the first that claims it.
 * One that is slow to load has the look of the names that make it worth asking.
 */
const UNASKED: [syntax: string, worthAsking?: RegExp][] = [
  ["compose"],
  ["dotenv"],
  ["spring", /^(application|bootstrap|config$|src$)/],
  ["ant"],
];

/** Whether a file of values that is no `.env` file may belong to one of those syntaxes. */
export const hasTellingName = (name: string): boolean => UNASKED.some(([, look]) => look?.test(name));

const withUnasked = new WeakMap<Setup, Map<string, Promise<Setup>>>();

/** A setup with each syntax that may claim one of these names unasked. */
export function unaskedSetups(base: Setup, names: readonly string[]): Promise<Setup[]> {
  const made = withUnasked.get(base) ?? new Map<string, Promise<Setup>>();
  withUnasked.set(base, made);
  const wanted = UNASKED.filter(([, look]) => !look || names.some((name) => look.test(name)));
  for (const [syntax] of wanted) if (!made.has(syntax)) made.set(syntax, base.withSyntax(syntax));
  return Promise.all(wanted.map(([syntax]) => made.get(syntax) as Promise<Setup>));
}

/** Whether a config names a syntax, or lists delegates that make one. */
export const namesSyntax = ({ config, delegates }: Setup): boolean =>
  (config.syntax ?? config.only) !== undefined ||
  (config.delegates !== undefined && expandersOf(new PropertyHelper({ delegates })).length > 0);

/** Whether a config chooses the syntax. One that only adds a store, limits, secrets and the like leaves that to the files. */
export const choosesSyntax = (setup: Setup): boolean =>
  namesSyntax(setup) || (setup.config.files ?? setup.config.properties) !== undefined;

/** What a syntax makes of the files in a folder. With `isShallow`, it need not follow them to the files that they name. */
export async function claimsIn(
  { folder, names }: Pick<Listing, "folder" | "names">,
  syntax: Syntax,
  reader: Reader,
  { isShallow = false } = {},
): Promise<PlacedClaim[]> {
  const { root, variablesOfClaims: variables, textOf, fileCache } = reader;
  const disk = isShallow ? undefined : diskOf({ textOf, fileCache });
  const read = (name: string): Promise<string> => reader.read(join(folder, name));
  const placed = (name: string): string => resolve(folder, name);
  return ((await syntax.claims?.(names, { folder, read, root, variables, disk })) ?? []).map((claim) => ({
    ...claim,
    files: (claim.files ?? []).map(placed),
    templates: claim.templates?.map(placed),
    reads: claim.reads?.map(placed),
    examples: claim.examples?.map(placed),
    buildFile: claim.buildFile && placed(claim.buildFile),
    folder: claim.folder && placed(claim.folder),
    home: placed(claim.folder ?? "."),
  }));
}

/** A plugin that never finishes must not stop the other projects. */
export const PLUGIN_SECONDS = 10;

/** As `claimsIn`, for a config's syntax, which may never answer. */
export function claimsInTime(
  listing: Listing,
  { syntax, path: file }: Setup,
  reader: Reader,
  seconds = PLUGIN_SECONDS,
): Promise<PlacedClaim[]> {
  const reason = `The member claims of the syntax "${syntax.name}" has not answered in ${seconds} seconds; see that it does.`;
  return inTime(
    claimsIn(listing, syntax, reader),
    seconds,
    () => new PropertyError("CONFIG", reason, { file }),
  );
}

/** Every file that a claim names. */
export function filesOf({
  templates = [],
  files = [],
  reads = [],
  examples = [],
  buildFile,
}: Claim): string[] {
  return [...templates, ...(buildFile ? [buildFile] : []), ...files, ...reads, ...examples];
}

/** The claims that name one of these files. A template that is not among them is excluded, or another project's. */
export function claimsOn(files: readonly string[], claims: readonly PlacedClaim[]): PlacedClaim[] {
  const own = new Set(files);
  return claims
    .filter((claim) => filesOf(claim).some((file) => own.has(file)))
    .map((claim) => ({ ...claim, templates: claim.templates?.filter((file) => own.has(file)) }));
}
