import { startServer } from "@propertyhelper/language-server";

startServer();
