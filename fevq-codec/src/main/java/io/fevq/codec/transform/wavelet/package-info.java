/** The transform {@code wavelet}, for rough grids: bands of the CDF 9/7 wavelet, whose variances are learned from decoded neighbours. Uses {@code transform} and below. */
@NullMarked
package io.fevq.codec.transform.wavelet;

import org.jspecify.annotations.NullMarked;
