function [text, remark] = text_rows(result)
%TEXT_ROWS '301 rows' or, under sampling weights, '258.1 effective rows' and a sentence on that.
  [text, remark] = deal(text_counted(result.n, 'row'), '');
  weighted = isfield(result, 'options') && isfield(result.options, 'Weights') && ...
             ~isempty(result.options.Weights);
  if weighted
    text = sprintf('%.1f effective rows', result.n);
    remark = 'The rows were weighted by ''Weights'', so n is Kish''s effective number.';
  end
end
