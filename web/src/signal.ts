/** An observable value, which notifies its listeners of each change. */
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
  subscribe(listener: (value: T) => void): void {
    this.listeners.push(listener);
    listener(this.current);
  }
}
