function info = result_selection(info, noise_names, options)
%RESULT_SELECTION Add to the core's selection what only this layer knows.
  info.noise_names = noise_names;
  info = result_label(info, options);
end
