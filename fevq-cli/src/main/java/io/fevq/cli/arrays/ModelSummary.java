package io.fevq.cli.arrays;

import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Text;
import io.fevq.codec.VectorModel;
import java.util.HexFormat;

/** What {@code train} and {@code inspect} say about a vector model. */
final class ModelSummary {
    private ModelSummary() {}

    static Outcome addTo(Outcome outcome, VectorModel model, long bytes) {
        double snr = model.trainingSnrDb().orElse(Double.NaN);
        String checksum = HexFormat.of().toHexDigits(model.checksum());
        return outcome.put("bytes", bytes)
                .put("width", model.width())
                .put("bytes_per_vector", model.bytesPerVector())
                .put("directions", model.directions())
                .put("training_snr_db", snr)
                .put("checksum", checksum)
                .line("  model  " + Text.bytes(bytes) + ", " + Text.count(model.directions(), "direction")
                        + ", checksum " + checksum)
                .line("  codes  " + model.bytesPerVector() + " bytes for " + model.width() + " values"
                        + (Double.isNaN(snr) ? "" : ", SNR " + Text.decibels(snr) + " on the training vectors"));
    }
}
