// `import "@propertyhelper/dotenv/config"` loads the default files into `process.env`.
import { loadEnvSync } from "./index.js";

loadEnvSync();
