import { nothing } from './arguments.ts';
import { requireAttention } from './attention.ts';
import { type Host, method, type Service } from './service.ts';

/** What a bundle may learn of itself, and do with itself. */
export default function createSelf(host: Host): Service {
  return {
    methods: {
      permissions: method({
        args: nothing,
        run: (caller) => caller.manifest.permissions.filter((permission) => caller.has(permission)),
      }),
      /** Brings an app's window to the front, from one of its other views. */
      show: method({
        args: nothing,
        run(caller) {
          if (!caller.view || caller.manifest.type !== 'app') return;
          requireAttention(host, caller, 'Its window');
          if (host.fullscreen.peek()?.slug === caller.slug) host.fullscreen.value = undefined;
          host.use(caller.slug);
        },
      }),
    },
  };
}
