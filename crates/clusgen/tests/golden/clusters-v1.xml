<?xml version="1.0" encoding="UTF-8"?>
<dataset version="1" points="7" clusters="2" dimensions="4">
  <parameters
    number-of-clusters="2"
    number-of-points="5"
    number-of-data-dimensions="2"
    number-of-space-dimensions="3"
    number-of-noise-dimensions="1"
    density-level="1"
    no-cluster-truncation="false"
    fast="false"
    percentage-outliers="0.4"
    multiply-variances-for-outliers-by="9"
    error-perturbation="0"
    random-noise="0"
    standardize-dimensions="false"
    translate-clusters-by="0"
    randomize-vector-lengths="false"
    seed="3"/>
  <cluster id="0" size="2" outliers="1">
    <axis index="0" lower="48.92191767484175" upper="75.16300715274357" mean="62.04246241379266" sd="8.747029825967276"/>
    <axis index="2" lower="2.800719918376544" upper="24.16107049646112" mean="13.480895207418833" sd="7.120116859361526"/>
    <point id="0" outlier="false">59.06336467970457 0 12.814825726843708 19.586300346139225</point>
    <point id="1" outlier="false">55.18474120155757 0 13.577259443068499 33.64019402520037</point>
    <point id="2" outlier="true">44.92735003915893 0 -1.890798856286466 58.54192148395873</point>
  </cluster>
  <cluster id="1" size="3" outliers="1">
    <axis index="0" lower="0" upper="36.98739490886041" mean="18.493697454430205" sd="12.329131636286803"/>
    <axis index="1" lower="4.762889147179758" upper="33.278244397437625" mean="19.02056677230869" sd="9.505118416752621"/>
    <point id="3" outlier="false">5.9029797798220045 25.065987552820076 0 32.89223791176586</point>
    <point id="4" outlier="false">21.839420788225013 29.665469766779815 0 41.36603063105684</point>
    <point id="5" outlier="false">25.300494896891394 18.581943012060925 0 1.62624386670978</point>
    <point id="6" outlier="true">-53.97162672467391 66.90640755352018 0 74.93058532747357</point>
  </cluster>
</dataset>
