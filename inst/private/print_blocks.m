function print_blocks(blocks)
%PRINT_BLOCKS Print a summary on the terminal. TEXT_TABLE says what its blocks are.
  for block = blocks
    lines = block;
    if isstruct(block{1})
      lines = block{1}.lines;
    end
    for line = lines
      print_wrapped('%s', line{1});
    end
  end
end
