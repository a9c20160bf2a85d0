import AMESGUIFrame.AMESFrame;
import amesmarket.AMESMarket;
import java.io.File;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.util.List;

/** Opens a test case in AMES V4, which has no batch mode, runs it, and prints the real-time results that AMES holds. */
public class RunAMESV4 {
    /** AMES turns System.out and System.err to its own window. */
    private static final PrintStream console = System.out;

    public static void main(String[] args) throws Exception {
        Thread.setDefaultUncaughtExceptionHandler((thread, cause) -> {
            cause.printStackTrace(console);
            Runtime.getRuntime().halt(1);
        });
        AMESFrame frame = new AMESFrame();
        Field window = AMESFrame.class.getDeclaredField("mainFrameWindow");
        window.setAccessible(true);
        window.set(null, frame);
        frame.setCaseFile(new File(args[0]));
        if (!frame.openCaseFileForSimulation()) {
            throw new IllegalStateException("AMES refuses " + args[0]);
        }
        AMESMarket market = frame.getAMESMarket();
        market.Start();
        while (!market.IfCalculationEnd()) {
            Thread.sleep(100);
        }
        printLastDay("power", market.getGenAgentRealTimeCommitmentByDay());
        printLastDay("price", market.getRealTimeLMPByDay());
        Runtime.getRuntime().halt(0);
    }

    private static void printLastDay(String quantity, List<double[][]> days) {
        for (double[] hour : days.get(days.size() - 1)) {
            StringBuilder line = new StringBuilder("held " + quantity);
            for (double value : hour) {
                line.append(' ').append(value);
            }
            console.println(line);
        }
    }
}
