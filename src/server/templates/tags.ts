// The tags that look at a reading. Where they cannot tell, `--` stands in place of their `else`,
// which would pass for a reading.
import {
  CaseTag,
  type Context,
  EchoTag,
  type Emitter,
  evalToken,
  ForTag,
  IfTag,
  type Liquid,
  type Template,
  UnlessTag,
} from 'liquidjs';
import { isMissing, MISSING, textOf } from '../readings/reading.js';
import { equals, plain, truthOf, UNDECIDED } from './operators.js';

type Rendering = Generator<unknown, void>;

export function printed(operand: unknown): string {
  const value = plain(operand);
  if (Array.isArray(value)) return value.map(printed).join('');
  const isNoNumber = typeof value === 'number' && !Number.isFinite(value);
  return isMissing(value) || isNoNumber ? MISSING : textOf(value);
}

function* choose(tag: IfTag | UnlessTag, context: Context, emitter: Emitter): Rendering {
  let isUndecided = false;
  let chosen: Template[] | undefined;
  for (const [index, { value, templates }] of tag.branches.entries()) {
    const truth = truthOf(yield value.value(context));
    isUndecided ||= truth === UNDECIDED;
    if (truth !== !(tag instanceof UnlessTag && index === 0)) continue;
    chosen = templates;
    break;
  }
  const otherwise = tag.elseTemplates ?? [];
  if (!chosen && isUndecided && otherwise.length > 0) emitter.write(MISSING);
  else yield tag.liquid.renderer.renderTemplates(chosen ?? otherwise, context, emitter);
}

class If extends IfTag {
  override render = (context: Context, emitter: Emitter): Rendering =>
    choose(this, context, emitter);
}

class Unless extends UnlessTag {
  override render = (context: Context, emitter: Emitter): Rendering =>
    choose(this, context, emitter);
}

class Case extends CaseTag {
  override *render(context: Context, emitter: Emitter): Rendering {
    const subject: unknown = yield this.value.value(context);
    const chosen: Template[][] = [];
    for (const { values, templates } of this.branches) {
      const options: unknown[] = [];
      for (const token of values) options.push(yield evalToken(token, context));
      if (options.some((option) => equals(subject, option))) chosen.push(templates);
    }
    const templates = chosen.length > 0 ? chosen.flat() : this.elseTemplates;
    yield this.liquid.renderer.renderTemplates(templates, context, emitter);
  }
}

class For extends ForTag {
  override *render(context: Context, emitter: Emitter): Rendering {
    const list = plain(yield evalToken(this.collection, context));
    if (!isMissing(list)) yield super.render(context, emitter);
    else if (this.elseTemplates.length > 0) emitter.write(MISSING);
  }
}

class Echo extends EchoTag {
  override *render(context: Context, emitter: Emitter): Rendering {
    yield super.render(context, { buffer: '', write: (value) => emitter.write(printed(value)) });
  }
}

export function registerTags(engine: Liquid): void {
  const own = { if: If, unless: Unless, case: Case, for: For, echo: Echo };
  for (const [name, tag] of Object.entries(own)) engine.registerTag(name, tag);
  for (const name of ['include', 'render', 'layout']) Reflect.deleteProperty(engine.tags, name);
}
