function [text, width] = fit_text(text, most)
%FIT_TEXT The first MOST characters of a text, and how many that is.
%   Octave holds text as UTF-8, in which a character may take several bytes.
  starts = 1:numel(text);
  if exist('OCTAVE_VERSION', 'builtin')
    starts = find(bitand(double(text), 192) ~= 128);
  end
  width = min(numel(starts), most);
  if numel(starts) > most
    text = text(1:starts(most + 1) - 1);
  end
end
