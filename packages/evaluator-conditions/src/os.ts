import { PropertyError, type PropertyHelper } from "@propertyhelper/core";

type Wanted = Partial<Record<"family" | "name" | "arch" | "version", string>>;

/** The families that Ant knows, each as a test on the lower-case `os.name`. */
const FAMILIES = new Map<string, RegExp>([
  ["windows", /windows/],
  ["win9x", /windows.*(95|98|me|ce)/],
  ["winnt", /windows(?!.*(95|98|me|ce))/],
  ["dos", /windows|os\/2/],
  ["mac", /mac|darwin/],
  ["unix", /^(?!.*(windows|os\/2|netware|openvms))./],
  ["os/2", /os\/2/],
  ["netware", /netware/],
  ["tandem", /nonstop_kernel/],
  ["openvms", /openvms/],
  ["z/os", /z\/os|os\/390/],
  ["os/400", /os\/400/],
]);

/** Ant's `os` condition. It reads the system properties, and without them knows only Node's platform. */
export function isOs(wanted: Wanted, helper: PropertyHelper): boolean {
  const tests = Object.entries(wanted).map(([attribute, text]) => {
    const property = attribute === "family" ? "os.name" : `os.${attribute}`;
    const actual = (helper.getProperty(property)?.toString() ?? platform(property))?.toLowerCase();
    if (actual === undefined) {
      throw new PropertyError("REQUIRED", `The condition os needs ${property}: add the system properties.`, {
        property,
      });
    }
    if (attribute !== "family") return actual === text.toLowerCase();
    const family = FAMILIES.get(text.toLowerCase());
    if (!family)
      throw new PropertyError("SYNTAX", `The family of os is one of ${[...FAMILIES.keys()].join(", ")}.`);
    return family.test(actual);
  });
  return tests.length > 0 && tests.every(Boolean);
}

function platform(property: string): string | undefined {
  const name = property === "os.name" ? globalThis.process?.platform : undefined;
  return name === "win32" ? "windows" : name === "darwin" ? "mac os x" : name;
}
