function page = report_html(blocks)
%REPORT_HTML The blocks of REPORT_CONTENTS as an HTML page. Every text is escaped here, and only here.
%   Tables carry their own styles, since a word processor drops the page's style sheet.
  style = ['body{font:16px/1.5 Helvetica,Arial,sans-serif;color:#222;background:#fff;max-width:52em;' ...
           'margin:2em auto;padding:0 1em;overflow-wrap:break-word}' ...
           'h1{font-size:1.7em;margin-bottom:.3em}' ...
           'h2{font-size:1.25em;margin-top:1.6em;border-bottom:1px solid #ccc;break-after:avoid}' ...
           'p{margin:.5em 0}.lead{font-size:1.15em}.wide{overflow-x:auto}' ...
           '.warnings{background:#fff6e5;padding:.6em 1em .6em 2em}.list{font-size:.9em}' ...
           'figure{margin:1.2em 0;break-inside:avoid}img{max-width:100%;height:auto}' ...
           'figcaption{font-size:.9em;color:#555}td{print-color-adjust:exact;-webkit-print-color-adjust:exact}' ...
           'pre{background:#f4f4f4;padding:1em;white-space:pre-wrap;font-size:.85em}'];
  blocks = blocks(~cellfun('isempty', blocks));
  lines = [{'<!DOCTYPE html>', '<html lang="en">', '<head>', '<meta charset="utf-8">', ...
            '<meta name="viewport" content="width=device-width, initial-scale=1">', ...
            element('title', blocks{1}.text), ['<style>' style '</style>'], '</head>', '<body>'}, ...
           cellfun(@rendered, blocks, 'UniformOutput', false), {'</body>', '</html>'}];
  page = sprintf('%s\n', lines{:});
end

function html = rendered(block)
  if ischar(block)
    html = element('p', block);
    return
  end
  switch block.kind
    case 'title'
      html = element('h1', block.text);
    case 'heading'
      html = element('h2', block.text);
    case 'lead'
      html = element('p', block.text, ' class="lead"');
    case {'list', 'warnings'}
      items = cellfun(@(text) element('li', text), block.text, 'UniformOutput', false);
      html = ['<ul class="' block.kind '">' sprintf('\n%s', items{:}) '</ul>'];
    case 'code'
      lines = cellfun(@escaped, block.text, 'UniformOutput', false);
      html = ['<pre>' sprintf('%s\n', lines{:}) '</pre>'];
    case 'figure'
      html = ['<figure><img width="800" height="560" alt="' escaped(block.caption) ...
              '" src="data:image/png;base64,' matlab.net.base64encode(block.png) '">' ...
              element('figcaption', block.caption) '</figure>'];
    case 'table'
      html = rendered_table(block);
  end
end

function html = rendered_table(block)
  % Columns of numbers are set to the right.
  rows = cellfun(@text_unicode, block.rows, 'UniformOutput', false);
  sides = {'left', 'right'};
  sides = sides(1 + all(text_matches(rows, '^[-<>]?[\d.]+(e[-+]\d+|%)?$') | cellfun('isempty', rows), 1));
  base = cellfun(@(side) ['padding:2px 10px;vertical-align:top;text-align:' side], sides, 'UniformOutput', false);
  lines = {['<div class="wide"><table style="border-collapse:collapse;margin:12px 0;font-size:11pt;' ...
            'border-top:1px solid #222;border-bottom:1px solid #222">']};
  if ~isempty(block.caption)
    lines{end + 1} = element('caption', block.caption, ...
                             ' style="text-align:left;font-style:italic;white-space:nowrap;padding:2px 0"');
  end
  if ~isempty(block.head)
    cells = cellfun(@(text, style) element('th', text, [' style="' style ';border-bottom:1px solid #222"']), ...
                    block.head, base, 'UniformOutput', false);
    lines{end + 1} = ['<thead><tr>' cells{:} '</tr></thead>'];
  end
  weights = {'', ';font-weight:bold'};
  for i = 1:size(rows, 1)
    cells = arrayfun(@(j) element('td', rows{i, j}, [' style="' base{j} shading(block.shades(i, j)) ...
                                                    weights{1 + block.bold(i, j)} '"']), ...
                     1:size(rows, 2), 'UniformOutput', false);
    lines{end + 1} = ['<tr>' cells{:} '</tr>'];
  end
  html = [sprintf('%s\n', lines{:}) '</table></div>'];
end

function style = shading(value)
  % The colours of the plots, but pale enough for black digits.
  style = '';
  if abs(value) >= 0.1
    line = draw_style(1 + (value < 0));
    colour = 1 - 0.6 * min(abs(value), 1) * (1 - line{2});
    style = sprintf(';background-color:#%02x%02x%02x', round(255 * colour));
  end
end

function html = element(tag, text, attributes)
  if nargin < 3
    attributes = '';
  end
  html = ['<' tag attributes '>' escaped(text) '</' tag '>'];
end

function text = escaped(text)
  text(double(text) < 32 | double(text) == 127) = ' ';
  if any(double(text) > 127)
    text = text_unicode(text);
  end
  text = strrep(strrep(strrep(strrep(text, '&', '&amp;'), '<', '&lt;'), '>', '&gt;'), '"', '&quot;');
end
