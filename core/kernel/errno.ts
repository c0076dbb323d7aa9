export const ENOMEM = 12;
export const EINVAL = 22;
