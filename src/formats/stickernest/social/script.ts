// The builds that never have a server use `no-server-script.ts` in place of this.
export { default } from './guest.ts?guest';
