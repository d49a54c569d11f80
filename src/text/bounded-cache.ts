interface Entry<Value> {
  readonly value: Value;
  readonly bytes: number;
  isUsed: boolean;
}

/**
 * A map that forgets its oldest entries once their sizes add up to more than a limit. One that has been used since it
 * was last the oldest gets a second chance, which costs a hit far less than keeping an exact order would.
 */
export class BoundedCache<Key, Value> {
  private readonly entries = new Map<Key, Entry<Value>>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.isUsed = true;
    return entry?.value;
  }

  /** `bytes` is an estimate of the memory that the key and the value hold. */
  set(key: Key, value: Value, bytes: number): void {
    this.delete(key);
    if (bytes > this.maxBytes) return;
    this.makeRoom(bytes);
    this.entries.set(key, { value, bytes, isUsed: false });
    this.bytes += bytes;
  }

  /** Forgets entries, from the oldest on, for as long as they are stale. */
  dropStale(isStale: (value: Value) => boolean): void {
    for (const [key, { value }] of this.entries) {
      if (!isStale(value)) break;
      this.delete(key);
    }
  }

  delete(key: Key): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }

  private makeRoom(bytes: number): void {
    for (const [key, entry] of this.entries) {
      if (this.bytes + bytes <= this.maxBytes) return;
      this.entries.delete(key);
      if (entry.isUsed) this.entries.set(key, entry);
      else this.bytes -= entry.bytes;
      entry.isUsed = false;
    }
  }
}
