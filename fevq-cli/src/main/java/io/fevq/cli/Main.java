package io.fevq.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fevq.cli.allocation.AllocateCommand;
import io.fevq.cli.arrays.CompareCommand;
import io.fevq.cli.arrays.CompressCommand;
import io.fevq.cli.arrays.DecompressCommand;
import io.fevq.cli.arrays.ExampleCommand;
import io.fevq.cli.arrays.InspectCommand;
import io.fevq.cli.arrays.SearchCommand;
import io.fevq.cli.arrays.SweepCommand;
import io.fevq.cli.arrays.TrainCommand;
import io.fevq.cli.common.VectorModule;
import io.fevq.cli.output.ExitCode;
import io.fevq.cli.output.FileNames;
import io.fevq.cli.output.Text;
import io.fevq.codec.Compressor;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The {@code fevq} command. Exit codes: 0 done, 1 bad or infeasible input, 2 wrong usage. */
@Command(
        name = "fevq",
        addMethodSubcommands = false,
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        description = "Squeezes numeric arrays into a size chosen in advance.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Example:", "  fevq compress weights.safetensors --bits 3.5"})
public final class Main {

    private static final List<String> COMMANDS = List.of(
            "compress",
            "decompress",
            "inspect",
            "compare",
            "sweep",
            "train",
            "search",
            "allocate",
            "quantizer",
            "shape",
            "example",
            "completion");

    private Main() {}

    /** Runs a command and exits with its code. */
    public static void main(String[] args) {
        VectorModule.takeHeadStart(args);
        // Or picocli opens every jar in search of Groovy, and loads classes for types that no flag has.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        PrintWriter out = new PrintWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
        System.exit(run(args, out, err));
    }

    static int run(String[] typed, PrintWriter out, PrintWriter err) {
        String[] args = typed.length > 0 && typed[0].equals("help")
                ? Stream.concat(Stream.of(typed).skip(1), Stream.of("--help")).toArray(String[]::new)
                : typed;
        // Describing a command takes picocli a while, so only the one asked for is added.
        boolean named = args.length > 0 && COMMANDS.contains(args[0]) && !args[0].equals("completion");
        CommandLine line = new CommandLine(new Main());
        for (String name : named ? List.of(args[0]) : COMMANDS) {
            line.addSubcommand(name, command(name));
        }

        int code = line.setOut(out)
                .setErr(err)
                .registerConverter(Path.class, new Paths())
                .registerConverter(double.class, new Numbers())
                .registerConverter(Double.class, new Numbers())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(new Explainer())
                .execute(args);
        if (out.checkError() && code == 0) {
            err.println("fevq: cannot write to standard output");
            return ExitCode.BAD_INPUT;
        }
        return code;
    }

    private static Object command(String name) {
        return switch (name) {
            case "compress" -> new CompressCommand();
            case "decompress" -> new DecompressCommand();
            case "inspect" -> new InspectCommand();
            case "compare" -> new CompareCommand();
            case "sweep" -> new SweepCommand();
            case "train" -> new TrainCommand();
            case "search" -> new SearchCommand();
            case "quantizer" -> new Groups.QuantizerGroup();
            case "shape" -> new Groups.ShapeGroup();
            case "allocate" -> new AllocateCommand();
            case "example" -> new ExampleCommand();
            default -> new CompletionCommand();
        };
    }

    /** These three are classes since Java cannot archive a picocli interface that a lambda implements, nor any class that implements it. */
    private static final class Paths implements CommandLine.ITypeConverter<Path> {
        @Override
        public Path convert(String typed) {
            return FileNames.parse(typed);
        }
    }

    private static final class Numbers implements CommandLine.ITypeConverter<Double> {
        @Override
        public Double convert(String typed) {
            try {
                return Double.parseDouble(typed);
            } catch (NumberFormatException wrong) {
                throw new CommandLine.TypeConversionException("'" + typed + "' is not a number such as 3.5");
            }
        }
    }

    private static final class Explainer implements CommandLine.IParameterExceptionHandler {
        @Override
        public int handleParseException(ParameterException fault, String[] args) {
            CommandLine line = fault.getCommandLine();
            if (args.length == 0
                    || args.length == 1
                            && line.getParent() != null
                            && !line.getSubcommands().isEmpty()) {
                line.usage(line.getErr());
            } else {
                String cause = String.valueOf(fault.getMessage()).replaceFirst("^Error: ", "");
                line.getErr()
                        .println("fevq: " + Text.printable(cause) + " (see "
                                + line.getCommandSpec().qualifiedName() + " --help)");
            }
            return ExitCode.WRONG_USAGE;
        }
    }

    /** The version, and the kernels that this JVM can use. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            VectorModule.load();
            String version =
                    Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "unpackaged");
            return new String[] {
                "fevq " + version, "Java " + Runtime.version().feature() + ", kernels: " + Compressor.kernels()
            };
        }
    }
}
