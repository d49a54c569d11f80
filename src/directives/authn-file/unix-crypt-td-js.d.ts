declare module 'unix-crypt-td-js' {
  /** The traditional DES crypt(3). It reads the first two characters of `salt`. */
  export default function crypt(password: readonly number[], salt: string): string;
}
