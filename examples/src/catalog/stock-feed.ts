export class StockFeed {
  private socket?: WebSocket;
  private openedAt?: Date;

  get isConnected(): boolean {
    return this.socket !== undefined;
  }

  connect(url: string): void {
    this.socket = new WebSocket(url);
    this.openedAt = new Date();
  }

  watch(sku: string): void {
    if (!this.isConnected) throw new Error('Call connect() first');
    this.socket!.send(sku);
  }

  uptime(): number {
    return this.isConnected ? Date.now() - this.openedAt!.getTime() : 0;
  }

  disconnect(): void {
    this.socket?.close();
    this.socket = undefined;
    this.openedAt = undefined;
  }
}
