// Open CASCADE's side of the STEP case.
//   occt write FILE COUNT    writes a machine of COUNT different plates
//   occt read FILE           prints the seconds to read its usages, and then their parents and children
//   occt transfer FILE       prints the seconds to read it into a document, as a CAD program does

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepData_StepModel.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFApp_Application.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <chrono>
#include <gp_Circ.hxx>
#include <iostream>
#include <string>
#include <vector>

using Clock = std::chrono::steady_clock;

static void print_seconds(Clock::time_point since) {
  std::cout << std::chrono::duration<double>(Clock::now() - since).count() << '\n';
}

static Handle(TDocStd_Document) new_document() {
  Handle(TDocStd_Document) document;
  XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", document);
  return document;
}

// A solid with 6 to 17 sides and 4 to 12 holes.
static TopoDS_Shape plate(int number) {
  const int sides = 6 + number % 12, holes = 4 + number % 9;
  const double size = 40 + number * 0.01;
  auto around = [](double radius, double turn) {
    return gp_Pnt(radius * cos(2 * M_PI * turn), radius * sin(2 * M_PI * turn), 0);
  };
  BRepBuilderAPI_MakePolygon outline;
  for (int at = 0; at < sides; at++) outline.Add(around(size, 1.0 * at / sides));
  outline.Close();
  BRepBuilderAPI_MakeFace face(outline.Wire());
  for (int at = 0; at < holes; at++) {
    const gp_Circ hole(gp_Ax2(around(size / 2, 1.0 * at / holes), -gp::DZ()), 2.5);
    face.Add(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(hole)));
  }
  return BRepPrimAPI_MakePrism(face.Face(), gp_Vec(0, 0, 5));
}

// Each assembly holds eight different things, one to three times.
static bool write(const char* file, int count) {
  const auto document = new_document();
  const auto shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  int named = 0;
  auto name = [&](const TDF_Label& label, const std::string& kind) {
    TDataStd_Name::Set(label, (kind + std::to_string(++named)).c_str());
    return label;
  };
  std::vector<TDF_Label> level;
  for (int at = 0; at < count; at++) level.push_back(name(shapes->AddShape(plate(at)), "PLATE-"));
  while (level.size() > 1) {
    std::vector<TDF_Label> above;
    for (size_t at = 0; at < level.size(); at++) {
      if (at % 8 == 0) above.push_back(name(shapes->NewShape(), "ASSY-"));
      for (size_t copy = 0; copy <= at % 3; copy++) {
        gp_Trsf place;
        place.SetTranslation(gp_Vec(100.0 * (at % 8), 100.0 * copy, 10));
        shapes->AddComponent(above.back(), level[at], place);
      }
    }
    level = above;
  }
  shapes->UpdateAssemblies();
  STEPCAFControl_Writer writer;
  return writer.Perform(document, file);
}

// The least that gives the structure: the file is parsed, and no shape is built.
static bool read(const char* file) {
  STEPControl_Reader reader;
  const auto began = Clock::now();
  if (reader.ReadFile(file) != IFSelect_RetDone) return false;
  auto id = [](const Handle(StepBasic_ProductDefinition) & definition) {
    return std::string(definition->Formation()->OfProduct()->Id()->ToCString());
  };
  std::string usages;
  const auto model = reader.StepModel();
  for (int at = 1; at <= model->NbEntities(); at++) {
    if (auto it = Handle(StepRepr_NextAssemblyUsageOccurrence)::DownCast(model->Value(at))) {
      usages += id(it->RelatingProductDefinition()) + '\t' + id(it->RelatedProductDefinition());
      usages += '\n';
    }
  }
  print_seconds(began);
  std::cout << usages;
  return true;
}

static bool transfer(const char* file) {
  auto document = new_document();
  STEPCAFControl_Reader reader;
  const auto began = Clock::now();
  if (!reader.Perform(file, document)) return false;
  print_seconds(began);
  return true;
}

int main(int count, char** words) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const std::string verb = count > 2 ? words[1] : "";
  const bool is_done = verb == "write" && count > 3 ? write(words[2], std::stoi(words[3]))
                       : verb == "read"             ? read(words[2])
                                                    : verb == "transfer" && transfer(words[2]);
  return is_done ? 0 : 1;
}
