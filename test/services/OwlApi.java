import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;

/** For each file: writes its axioms as the OWL API reads them to FILE.axioms, and the ontology to FILE.omn. */
public class OwlApi {
  public static void main(String[] paths) throws Exception {
    for (String path : paths) {
      OWLDocumentFormat format = switch (path.substring(path.lastIndexOf('.') + 1)) {
        case "omn" -> new ManchesterSyntaxDocumentFormat();
        case "obo" -> new OBODocumentFormat();
        case "ttl" -> new TurtleDocumentFormat();
        default -> new RDFXMLDocumentFormat();
      };
      var source = new FileDocumentSource(new File(path), format);
      OWLOntology ontology = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(source);
      var lines = ontology.axioms().map(axiom -> axiom.toString().replace("\n", "\\n")).toList();
      java.nio.file.Files.write(new File(path + ".axioms").toPath(), lines);
      ontology.saveOntology(new ManchesterSyntaxDocumentFormat(), IRI.create(new File(path + ".omn")));
    }
  }
}
