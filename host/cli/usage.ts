/** A wrong call of `slub-lab`: the message goes to standard error, and the exit status is 2. */
export class UsageError extends Error {}
