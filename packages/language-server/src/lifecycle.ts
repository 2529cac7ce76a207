import {
  type Connection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  ResponseError,
} from "vscode-languageserver/node.js";

/** The method that stands in for a request which comes at the wrong time. */
const REFUSED = "propertyhelper/refused";

/** Keeps the protocol's order, which its library does not: `initialize` comes first, and only `exit` after `shutdown`. */
export class Lifecycle implements MessageStrategy {
  phase: "new" | "serving" | "shut down" = "new";

  /** A request at the wrong time gets an error, and such a notification is dropped. */
  handleMessage(message: Message, next: (message: Message) => void): void {
    if (Message.isRequest(message))
      next(this.#takes(message.method) ? message : ({ ...message, method: REFUSED } as Message));
    else if (!Message.isNotification(message) || this.#takes(message.method)) next(message);
  }

  /** Has `connection` send the errors, and hears of its shutdown. */
  listen(connection: Connection): void {
    connection.onShutdown(() => {
      this.phase = "shut down";
    });
    connection.onRequest(REFUSED, () =>
      this.phase === "new"
        ? new ResponseError(ErrorCodes.ServerNotInitialized, "The first request must be initialize.")
        : new ResponseError(ErrorCodes.InvalidRequest, `The server is ${this.phase} already.`),
    );
  }

  #takes(method: string): boolean {
    return method === "exit" || this.phase === (method === "initialize" ? "new" : "serving");
  }
}
