/**
 * A result that is usually at hand, and only sometimes promised. Most requests never wait for anything, and a promise
 * for each step of one would cost more than the steps.
 */
export type Soon<T> = T | Promise<T>;

export function andThen<T, Next>(value: Soon<T>, next: (value: T) => Soon<Next>): Soon<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** `recover` gets what `attempt` throws, now or later. */
export function orElse<T>(attempt: () => Soon<T>, recover: (error: unknown) => T): Soon<T> {
  try {
    const value = attempt();
    return value instanceof Promise ? value.catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}

/** Like `reduce`, with each step after the one before it has ended. */
export function inSequence<Item, T>(
  items: readonly Item[],
  first: T,
  step: (value: T, item: Item) => Soon<T>,
): Soon<T> {
  let value: Soon<T> = first;
  for (const item of items)
    value = value instanceof Promise ? value.then((ready: T) => step(ready, item)) : step(value, item);
  return value;
}
