function mex(varargin)
%MEX Stands in for MATLAB's mex under Octave, as far as build_in_matlab uses it.
  after = @(option) varargin{find(strcmp(varargin, option)) + 1};
  setting = @(name) regexprep(strjoin(varargin(startsWith(varargin, [name '=']))), '^\S+', '');
  source = varargin(endsWith(varargin, '.c'));
  assert(isscalar(source), 'mex needs a C source, to know the language');
  only_compile = any(strcmp(varargin, '-c'));
  if only_compile
    [~, name] = fileparts(source{1});
    object = fullfile(after('-outdir'), [name '.o']);
  else
    [folder, remover] = scratch_folder();
    object = fullfile(folder, 'source.o');
  end
  [status, output] = system(sprintf('%s -DMATLAB_MEX_FILE %s %s -o %s 2>&1', compiler(), ...
                                    setting('CFLAGS'), source{1}, object));
  built = status == 0;
  if built && ~only_compile
    libraries = strrep(varargin(startsWith(varargin, '-lmw')), '-lmw', '-l');
    words = [{'--mex', object}, varargin(endsWith(varargin, '.o')), libraries, ...
             {setting('LINKLIBS'), '-o', fullfile(after('-outdir'), after('-output'))}];
    [built, output] = run_mkoctfile(strjoin(words));
  end
  assert(built, '%s', output);
end

function command = compiler()
  persistent known
  if isempty(known)
    known = octave_compiler();
  end
  command = known;
end
