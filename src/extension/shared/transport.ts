/** One end of the line between the extension and a webview. */
export interface Port {
  post(message: unknown): void;
  /** Returns a function that stops listening. */
  listen(listener: (message: unknown) => void): () => void;
}

/** Both ends talk through this, so each sends and receives only the protocol's messages. */
export class Transport<Incoming, Outgoing> {
  constructor(
    private readonly port: Port,
    private readonly parse: (message: unknown) => Incoming | undefined,
  ) {}

  send(message: Outgoing): void {
    this.port.post(message);
  }

  receive(handle: (message: Incoming) => void): () => void {
    return this.port.listen((raw) => {
      const message = this.parse(raw);
      if (message !== undefined) handle(message);
    });
  }
}
