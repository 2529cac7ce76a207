import { basename } from "node:path";
import { formatOfName } from "@propertyhelper/property-files";

/** Whether a path is that of a `.env` file. */
export const isEnvFile = (file: string | undefined): boolean => formatOfName(basename(file ?? "")) === "env";
