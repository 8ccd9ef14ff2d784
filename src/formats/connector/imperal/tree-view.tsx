import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Drawing } from '../../../protocol/imperal.ts';
import { type NodeComponent, TreeContext, type Tree as TreeState } from './context.ts';
import type { Drafts } from './drafts.ts';
import { Chart } from './nodes/chart.tsx';
import { Content } from './nodes/content.tsx';
import { Badge, Code, Header, Icon, KeyValue, Stat, Text, Timeline } from './nodes/display.tsx';
import { Alert, Empty, ErrorNode, Loading, Progress, Toast } from './nodes/feedback.tsx';
import { Checkbox, Choices, DatePicker, Input, Select, Slider, TextArea } from './nodes/fields.tsx';
import { FileUpload } from './nodes/file-upload.tsx';
import { Form } from './nodes/form.tsx';
import { Graph } from './nodes/graph.tsx';
import { Html } from './nodes/html.tsx';
import { Button, Link, Menu, Tooltip } from './nodes/interactive.tsx';
import { Accordion, Card, Divider, Grid, Page, Section, Stack, Stats, Tabs } from './nodes/layout.tsx';
import { List } from './nodes/list.tsx';
import { ListItem } from './nodes/list-item.tsx';
import { Markdown } from './nodes/markdown.tsx';
import { Avatar, Image, Player } from './nodes/media.tsx';
import { Modal } from './nodes/modal.tsx';
import { RichEditor } from './nodes/rich-editor.tsx';
import { DataTable } from './nodes/table.tsx';
import { TagInput } from './nodes/tag-input.tsx';
import { Tree } from './nodes/tree-list.tsx';
import { indexTree } from './tree.ts';

/** A component for every type of node that the SDK's `ui` module makes. */
export const COMPONENTS: Record<string, NodeComponent> = {
  Accordion,
  Alert,
  Audio: Player,
  Avatar,
  Badge,
  Button,
  Card,
  Chart,
  Checkbox,
  Code,
  DataTable,
  DatePicker,
  Dialog: Modal,
  Divider,
  Empty,
  Error: ErrorNode,
  FileUpload,
  Form,
  Graph,
  Grid,
  Header,
  Html,
  Icon,
  Image,
  Input,
  KeyValue,
  Link,
  List,
  ListItem,
  Loading,
  Markdown,
  Menu,
  Modal,
  MultiSelect: Choices,
  Page,
  Progress,
  RadioGroup: Choices,
  RichEditor,
  Section,
  Select,
  SlideOver: Modal,
  Slider,
  Stack,
  Stat,
  Stats,
  Tabs,
  TagInput,
  Text,
  TextArea,
  Timeline,
  Toast,
  Toggle: Checkbox,
  Tooltip,
  Tree,
  Video: Player,
};

type TreeViewProps = Pick<TreeState, 'controller' | 'panel'> & { drawing: Drawing; drafts: Drafts };

export function TreeView({ controller, panel, drawing, drafts }: TreeViewProps): JSX.Element {
  const tree = useMemo(
    () => ({
      controller,
      panel,
      drafts,
      components: COMPONENTS,
      icons: drawing.icons,
      index: indexTree(drawing.ui),
    }),
    [drawing, drafts],
  );
  return (
    <TreeContext.Provider value={tree}>
      <Content value={drawing.ui} />
    </TreeContext.Provider>
  );
}
