/** A value that parts of the page can follow. */
export class Signal<T> {
  private readonly listeners: ((value: T) => void)[] = [];

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set value(value: T) {
    if (value === this.current) return;
    this.current = value;
    for (const listener of this.listeners) listener(value);
  }

  /** Calls the listener now, and at every change. */
  follow(listener: (value: T) => void): void {
    this.listeners.push(listener);
    listener(this.current);
  }
}
