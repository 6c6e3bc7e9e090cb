function options = options_of_winner(options, winner)
%OPTIONS_OF_WINNER The options that fit the noise structure WINNER alone, with a given k.
  selecting = {'Prior', 'MaxComponents'};
  options = rmfield(options, selecting(isfield(options, selecting)));
  if isfield(options, 'Noise')
    options.Noise = options.Noise(winner);
  end
end
