function problems = matlab_objections(file, portable)
%MATLAB_OBJECTIONS What MATLAB would reject in a file. With PORTABLE, Octave's own functions too.
  problems = {};
  state = warning('error', 'Octave:language-extension');
  try
    builtin('__parse_file__', file);
  catch problem
    problems{end + 1} = sprintf('%s: %s', file, problem.message);
  end
  warning(state);

  rules = {
    '#', 'a # comment'
    char(34), 'a double-quoted string'
    ['\<(end(if|for|while|function|switch|_try_catch|_unwind_protect)|unwind_protect|until)\>' ...
     '|^\s*do\s*$'], 'an Octave keyword'
    '(?<![\w.])(printf|puts|fputs|fdisp)\>', 'an Octave output function'
    '[)\]][({]', 'indexing of a result'
    '(?<![\w.])_\w', 'a name that starts with an underscore'
  };
  if portable
    rules(end + 1, :) = {['(?<![\w.])(print_usage|nthargout|isargout|ifelse|merge|postpad|prepad|' ...
                          'lookup|sumsq|meansq|vec|fflush|stdout|stderr|isna|is_function_handle|' ...
                          'ostrsplit|substr|toupper|tolower|numfields|size_equal|nproc|pkg)\>'], ...
                         'a function that only Octave has'};
    rules(end + 1, :) = {['(?<![\w.])(normalize|xline|yline|sgtitle|readmatrix|writematrix|writecell|' ...
                          'tiledlayout|nexttile|exportgraphics|readlines|writelines|clim)\('], ...
                         'a function that MATLAB R2017b lacks'};
  end
  lines = regexp(fileread(file), '\r?\n', 'split');
  for i = 1:numel(lines)
    % A quote opens a string unless it follows a value, when it transposes.
    code = regexprep(lines{i}, '(?<![\w)\]}.''])''([^'']|'''')*''', '''''');
    code = regexprep(code, {'(%|\.\.\.).*', '@\([^)]*\)', '\.\([^()]*(\([^()]*\))?[^()]*\)'}, ...
                     {'', '@ ', '.field'});
    for rule = rules.'
      if ~isempty(regexp(code, rule{1}, 'once'))
        problems{end + 1} = sprintf('%s:%d: %s', file, i, rule{2});
      end
    end
  end
end
