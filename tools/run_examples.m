function run_examples()
%RUN_EXAMPLES Run every example in the help texts, the demos, the README, the manual and examples/.
%   The matlab blocks of a page share a workspace. A text block that directly follows one must be
%   what it prints.
  root = pwd();
  pages = [{fullfile(root, 'README.md')}, files_below(fullfile(root, 'doc'), '.md')];
  scripts = dir(fullfile(root, 'examples', '*.m'));
  addpath(fullfile(root, 'examples'));
  scratch = tempname();
  mkdir(scratch);
  cd(scratch);
  count = 0;
  for file = dir(fullfile(fileparts(which('ppca_sbic')), '*.m')).'
    count = count + run_help(file.name(1:end - 2));
  end
  for page = pages
    blocks = regexp(fileread(page{1}), '```matlab\n(.*?)```\n(\n```text\n.*?```|)', 'tokens');
    count = count + run_blocks(page{1}, blocks);
  end
  for script = scripts.'
    count = count + run_blocks(script.name, {{script.name(1:end - 2)}});
  end
  cd(root);
  confirm_recursive_rmdir(false);
  rmdir(scratch, 's');
  fprintf('%d examples ran\n', count);
end

function count = run_help(name)
  example = regexp(get_help_text(name), 'Example:\n(.*?)\n\s*See also', 'tokens', 'once');
  if isempty(example)
    error('the help of %s has no example', name);
  end
  count = run_blocks(name, {example});
  [demos, starts] = test(name, 'grabdemo');
  for i = 1:numel(starts) - 1
    count = count + run_blocks(name, {{demos(starts(i):starts(i + 1) - 1)}});
  end
end

function example_count = run_blocks(example_source, example_blocks)
  % The examples run in this workspace, hence the long names.
  for example_block = example_blocks
    try
      example_output = evalc(example_block{1}{1});
    catch example_error
      error('%s: this example failed:\n%s\n%s', example_source, example_block{1}{1}, ...
            example_error.message);
    end
    check_output(example_source, example_block{1}, example_output);
  end
  close('all');
  example_count = numel(example_blocks);
end

function check_output(source, block, output)
  if numel(block) > 1 && ~isempty(block{2})
    squeezed = @(text) regexprep(text, {'```(text)?', '\s'}, '');
    if ~strcmp(squeezed(block{2}), squeezed(output))
      error('%s: the output shown is out of date. It is now:\n%s', source, output);
    end
  end
end
