function [X, names] = ppca_dataset(name, varargin)
%PPCA_DATASET Example data.
%   [X, NAMES] = PPCA_DATASET(NAME)
%
%   NAMES has the name of each column of X. NAME is one of:
%     'wine'       21 x 14 sensory scores of Loire wines, from FactoMineR
%                  (Husson, Josse, Le and Mazet; GPL >= 2).
%     'holzinger'  301 x 9 ability tests of Holzinger and Swineford (1939), from
%                  lavaan (Rosseel; GPL >= 2).
%     'bfi'        2800 x 25 personality items with 508 missing answers, from
%                  psychTools (Revelle; GPL >= 2).
%
%   Example:
%     [X, names] = ppca_dataset('wine');
%     k = ppca_sbic(X)
%
%   See also PPCA_SBIC, FA_SBIC.

  caller = 'ppca_dataset';
  check_count(caller, nargin, 1, 1, 'name');
  name = check_value(caller, name, 'name', 'choice', {'wine', 'holzinger', 'bfi'});
  file = fullfile(fileparts(mfilename('fullpath')), 'data', [name '.csv']);
  names = strsplit(regexp(fileread(file), '^[^\r\n]*', 'match', 'once'), ',');
  X = dlmread(file, ',', 1, 0);
end
