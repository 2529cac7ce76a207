/** What every JVM sets and `systemProperties` cannot know, and what Spring Boot sets as it starts. */
const SET_AT_START = [
  /^java\.(home|version(\.date)?|vendor(\.url(\.bug)?|\.version)?|class\.(path|version)|library\.path|awt\.headless)$/,
  /^java\.(runtime|(vm\.)?specification|vm)\.(name|vendor|version|info)$/,
  /^sun\.(arch\.data\.model|boot\.library\.path|cpu\.endian|java\.(command|launcher)|jnu\.encoding)$/,
  /^((native|stdout|stderr)\.encoding|jdk\.debug|os\.version|user\.timezone)$/,
  /^(PID|spring\.application\.pid)$/,
];

/** Whether the application has a property from its start, above its variables and files. */
export const isSetAtStart = (name: string): boolean => SET_AT_START.some((names) => names.test(name));
