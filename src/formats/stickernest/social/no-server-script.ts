export { default } from './guest-no-server.ts?guest';
