function mark = read_unsaved_mark()
%READ_UNSAVED_MARK The text that carries a formula without a saved value through the package io.
  mark = '#FORMULA-NOT-SAVED!';
end
