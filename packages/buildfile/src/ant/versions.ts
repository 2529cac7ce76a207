/** The release of Ant whose answers these are. */
export const ANT_RELEASE = "1.10.13";

/** `17` for 17.0.2, and `1.8` for 1.8.0_392. */
export const featureVersion = (version: string): string => /^(1\.)?\d+/.exec(version)?.[0] ?? version;
