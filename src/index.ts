export type { Json } from './bundle/bundle.ts';
export type {
  Live,
  Mount,
  OddWidgetContext,
  PortableMount,
  QueueMessage,
  Teardown,
  Theme,
  Unsubscribe,
  WidgetContext,
  WidgetSize,
  WidgetStorage,
} from './bundle/context.ts';
