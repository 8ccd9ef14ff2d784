export type { Mount, Teardown, WidgetContext, WidgetStorage } from './bundle/context.ts';
