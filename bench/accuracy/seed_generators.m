function seed_generators(seed)
%SEED_GENERATORS Seed each generator that the families use.
  rand('state', seed);
  randn('state', seed);
  randp('state', seed);
end
