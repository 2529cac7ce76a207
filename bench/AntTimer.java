import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.tools.ant.Project;

/** Prints the microseconds that a warmed-up Ant takes for each file, and saves what it made of it. */
public class AntTimer {
    public static void main(String[] files) throws Exception {
        Project project = new Project();
        for (int i = 0; i < 100; i++) project.setProperty("key" + i, "value-" + i);
        for (String file : files) {
            String text = Files.readString(Path.of(file));
            String output = "";
            double best = Double.MAX_VALUE;
            for (int round = 0; round < 8; round++) {
                long start = System.nanoTime();
                int calls = 0;
                for (; System.nanoTime() - start < 200_000_000L; calls++) output = project.replaceProperties(text);
                best = Math.min(best, (System.nanoTime() - start) / 1000.0 / calls);
            }
            Files.writeString(Path.of(file + ".out"), output);
            System.out.println(best);
        }
    }
}
