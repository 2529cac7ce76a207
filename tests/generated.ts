import fc from "fast-check";

/** The settings of a test with generated input. The variable `TEST_SEED` gives other input. */
export const RUNS = { seed: Number(process.env.TEST_SEED ?? 20_261_220), numRuns: 1000 };

/** Generates texts of at most `maxLength` of these pieces. */
export const textOf = (pieces, maxLength = 12) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
